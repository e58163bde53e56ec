id: UPDATE-4
title: Change the text of an alert in an additional language, with indication
iterations: additional-types
flow:
  - {use: update-text, with: {indication: yes}}
remarks:
  - The specification's tables contradict the case's title about indications. The title wins.
