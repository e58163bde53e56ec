id: START-6
title: Start an alert in the whole network, in the local language
iterations: local-types
flow:
  - use: start-everywhere
