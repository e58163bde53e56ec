sbc_stage(match
  SOURCES accounts.c matcher.c part.c replies.c search.c sent.c silence.c walk.c
  USES sbc_expr)
