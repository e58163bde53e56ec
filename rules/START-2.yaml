id: START-2
title: Start an alert in one tracking area, in an additional language
iterations: additional-types-and-lengths
flow:
  - {use: start-in-one-area, with: {indication: no}}
