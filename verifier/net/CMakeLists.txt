sbc_stage(net SOURCES address.c USES sbc_base)
