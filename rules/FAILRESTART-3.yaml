id: FAILRESTART-3
title: Cells fail under a running alert
flow:
  - use: accepted-alert
  - use: failure-in-the-area
    with: {says: Cells of the area have failed, condition: cells overlaps start.area}
