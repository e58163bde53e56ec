id: UPDATE-10
title: Change the period of an alert in an additional language
iterations: additional-types
flow:
  - {use: update-period, with: {indication: no}}
