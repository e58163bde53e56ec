sbc_stage(sbcap
  SOURCES describe.c encode.c extract.c faults.c finding.c message.c message_reader.c place.c
          place_value.c schema.c set.c types.c
  USES sbc_base sbc_cbs sbc_per)
