id: UPDATE-6
title: Change the area of an alert in an additional language
iterations: additional-types
flow:
  - {use: update-area, with: {indication: no}}
