id: STOP-6
title: Stop a continuous alert in an additional language
iterations: additional-types
flow:
  - use: stop-continuous-alert
remarks:
  - The specification's tables contradict the case's title about indications. The title wins.
