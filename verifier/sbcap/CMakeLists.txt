sbc_stage(sbcap
  SOURCES compose.c content.c decode.c describe.c encode.c extract.c gsm7.c meaning.c paginate.c
          pdu.c place.c reader.c schema.c types.c value.c writer.c
  USES sbc_base)
