id: STOP-7
title: Stop a continuous alert in the local language, with indication
iterations: local-types
flow:
  - use: stop-continuous-alert-with-indication
