sbc_stage(sbcap
  SOURCES compose.c content.c decode.c describe.c encode.c extract.c faults.c finding.c gsm7.c
          meaning.c message.c message_reader.c paginate.c pdu.c place.c reader.c schema.c set.c
          types.c value.c writer.c
  USES sbc_base)
