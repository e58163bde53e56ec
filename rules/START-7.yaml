id: START-7
title: Start an alert in the whole network, in an additional language
iterations: additional-types
flow:
  - use: start-everywhere
