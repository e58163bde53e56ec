id: UPDATE-7
title: Change the area of an alert in the local language, with indication
iterations: local-types
flow:
  - {use: update-area, with: {indication: yes}}
