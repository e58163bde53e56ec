id: START-3
title: Start an alert in one tracking area, in the local language, with indication
iterations: local-types-and-lengths
flow:
  - {use: start-in-one-area, with: {indication: yes}}
