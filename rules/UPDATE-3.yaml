id: UPDATE-3
title: Change the text of an alert in the local language, with indication
iterations: local-types
flow:
  - {use: update-text, with: {indication: yes}}
remarks:
  - The specification's tables contradict the case's title about indications. The title wins.
