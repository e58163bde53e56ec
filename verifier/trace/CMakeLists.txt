sbc_stage(trace
  SOURCES account.c alerts.c cap.c event.c evidence.c footprint.c pairing.c pairs.c
          recording.c replies.c strays.c
          trace.c
          enb.c s1_enbs.c s1_recording.c s1_side.c s1_trace.c s1_twins.c
  USES sbc_net sbc_s1ap sbc_sbcap sbc_settings)
