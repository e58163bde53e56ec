id: STOP-5
title: Stop a continuous alert in the local language
iterations: local-types
flow:
  - use: stop-continuous-alert
