id: CONCURRENCY-2
title: Stop one of two alerts
iterations:
  product:
    - types-in-either-language
    - {table: types-in-either-language, rename: {identifier: other}}
flow:
  - {use: two-alerts, with: {says: The areas overlap, condition: area overlaps start.area}}
  - options:
      - title: The first alert is stopped
        flow: [{use: stop-one-of-two, with: {stopped: start, other: second}}]
      - title: The second alert is stopped
        flow: [{use: stop-one-of-two, with: {stopped: second, other: start}}]
manual: [handsets-show, broadcast-ended]
