id: START-1
title: Start an alert in one tracking area, in the local language
iterations: local-types-and-lengths
flow:
  - {use: start-in-one-area, with: {indication: no}}
