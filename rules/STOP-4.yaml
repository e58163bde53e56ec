id: STOP-4
title: Stop a time-limited alert in an additional language, with indication
iterations: additional-types-and-lengths
flow:
  - {use: stop-time-limited-alert, with: {indication: yes}}
remarks:
  - The specification's tables contradict the case's title about indications. The title wins.
