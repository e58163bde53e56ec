sbc_stage(judge
  SOURCES capture.c check_ids.c checker.c conditions.c copies.c demands.c detail.c episodes.c
          errors.c iteration.c judge.c judging.c leftovers.c live.c losses.c nearest.c outcome.c
          presence.c protocol.c reloads.c rivals.c run.c runs.c satisfies.c sheet.c steps.c
          broadcast.c s1_forwarding.c s1_reporting.c s1_routing.c s1_tally.c s1ap.c
  USES sbc_cbe sbc_match)
