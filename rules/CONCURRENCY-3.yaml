id: CONCURRENCY-3
title: Start and stop an alert in two languages
iterations: types-with-two-languages
flow:
  - use: several-languages
