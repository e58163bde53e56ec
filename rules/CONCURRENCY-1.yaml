id: CONCURRENCY-1
title: Start a second alert while one is running
iterations:
  product:
    - interleave: [local-types, additional-types]
    - {concat: [local-types, additional-types], rename: {identifier: second}}
flow:
  - {use: alert-of-the-iteration, with: {table: four-pages}}
  - step: second
    says: The CBC starts a second alert beside the first
    send: Write-Replace-Warning-Request
    mme: any
    alert: 2
    shares-start: yes
    match:
      Serial-Number:
        checks:
          new: {says: The reference is another, is: reference != start.reference}
    stimulus:
      running: {says: The first alert is still running, is: running(start)}
      overlap: {says: The areas overlap, is: area overlaps start.area}
      other:
        says: The second alert has another identifier or message code
        if: reference != start.reference
        is: identifier != start.identifier or code != start.code
    tells: {second: identifier}
    table: described-text
    ies:
      Message-Identifier:
        checks:
          iteration:
            says: The identifier is one of the iteration's
            is: identifier in iteration.second
      Concurrent-Warning-Message-Indicator: {included: yes}
  - {use: start-succeeds, with: {request: second, response: second-started}}
manual: [handsets-show]
