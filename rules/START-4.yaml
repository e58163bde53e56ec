id: START-4
title: Start an alert in one tracking area, in an additional language, with indication
iterations: additional-types-and-lengths
flow:
  - {use: start-in-one-area, with: {indication: yes}}
remarks:
  - The specification's tables contradict the case's title about indications. The title wins.
