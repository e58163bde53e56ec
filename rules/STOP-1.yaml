id: STOP-1
title: Stop a time-limited alert in the local language
iterations: local-types-and-lengths
flow:
  - {use: stop-time-limited-alert, with: {indication: no}}
