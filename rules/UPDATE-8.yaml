id: UPDATE-8
title: Change the area of an alert in an additional language, with indication
iterations: additional-types
flow:
  - {use: update-area, with: {indication: yes}}
