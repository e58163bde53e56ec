id: FAILRESTART-3
title: Cells fail under a running alert
iterations:
  rows:
    - {name: one eNB, several: no}
    - {name: several eNBs, several: yes}
flow:
  - use: accepted-alert
  - use: failure-in-the-area
    with: {says: Cells of the area have failed, condition: cells overlaps start.area}
  - step: extent
    says: The failure is as wide as the iteration says
    if: known(failure.Global-ENB-ID)
    stimulus:
      enbs:
        says: One eNB has failed, or several have, as the iteration says
        is: (count(failure.Global-ENB-ID) > 1) in iteration.several
    tells: {several: count(failure.Global-ENB-ID) > 1}
