id: UPDATE-11
title: Change the period of an alert in the local language, with indication
iterations: local-types
flow:
  - {use: update-period, with: {indication: yes}}
