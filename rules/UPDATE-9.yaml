id: UPDATE-9
title: Change the period of an alert in the local language
iterations: local-types
flow:
  - {use: update-period, with: {indication: no}}
