id: STOP-3
title: Stop a time-limited alert in the local language, with indication
iterations: local-types-and-lengths
flow:
  - {use: stop-time-limited-alert, with: {indication: yes}}
