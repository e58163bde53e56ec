sbc_stage(sbcap
  SOURCES content.c decode.c describe.c extract.c gsm7.c meaning.c paginate.c pdu.c place.c
          reader.c schema.c types.c value.c
  USES sbc_base)
