id: CONCURRENCY-4
title: Start and stop an alert in two languages and two areas
iterations: types-with-two-languages
flow:
  - {use: several-languages, with: {same_area: no, other_area: yes}}
