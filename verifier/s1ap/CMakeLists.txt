sbc_stage(s1ap SOURCES message.c schema.c types.c USES sbc_sbcap)
