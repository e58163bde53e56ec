sbc_stage(cbs SOURCES content.c gsm7.c meaning.c paginate.c scheme.c USES sbc_base)
