sbc_stage(judge
  SOURCES alerts.c check.c detail.c eval.c evidence.c judge.c leaves.c live.c match.c
          outcome.c phrase.c protocol.c recording.c replies.c runs.c search.c
          search_indications.c search_sent.c search_silence.c sheet.c steps.c summary.c trace.c
  USES sbc_net sbc_rules sbc_sbcap sbc_settings m)
