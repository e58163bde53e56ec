sbc_stage(per
  SOURCES compose.c decode.c envelope.c pdu.c protocol.c reader.c type.c value.c writer.c
  USES sbc_base)
