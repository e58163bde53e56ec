id: CONCURRENCY-5
title: Start and stop an alert in three languages
iterations: types-with-two-languages
flow:
  - {use: several-languages, with: {three: yes}}
