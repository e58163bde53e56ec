sbc_stage(trace
  SOURCES account.c alerts.c event.c evidence.c footprint.c pairs.c recording.c replies.c strays.c
          trace.c
  USES sbc_net sbc_sbcap sbc_settings)
