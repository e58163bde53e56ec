id: FAILRESTART-5
title: Cells fail under two running alerts
flow:
  - use: two-alerts
    with:
      says: One alert is in the local language, the other in an additional one
      condition: additional-language != start.additional-language
  - use: failure-in-the-area
    with:
      says: Cells of both alerts have failed while both run
      condition: running(second) and cells overlaps start.area and cells overlaps second.area
