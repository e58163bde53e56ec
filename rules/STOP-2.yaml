id: STOP-2
title: Stop a time-limited alert in an additional language
iterations: additional-types-and-lengths
flow:
  - {use: stop-time-limited-alert, with: {indication: no}}
