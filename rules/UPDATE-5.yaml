id: UPDATE-5
title: Change the area of an alert in the local language
iterations: local-types
flow:
  - {use: update-area, with: {indication: no}}
