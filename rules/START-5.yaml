id: START-5
title: Start two alerts with one identifier
iterations:
  concat:
    - product: [local-types, {rows: [{same-language: [yes, no]}]}]
    - product: [additional-types, {rows: [{name: same language twice, same-language: yes}]}]
    - product: [additional-types, {rows: [{name: two languages, same-language: no}]}]
flow:
  - {use: accepted-alert, with: {table: four-pages}}
  - step: second
    says: The CBC starts a second alert with the same identifier and area
    send: Write-Replace-Warning-Request
    alert: 2
    shares-start: yes
    match:
      Message-Identifier: {same-as: start}
    stimulus:
      running: {says: The first alert is still running, is: running(start)}
      languages:
        says: The languages are the same or differ, as the iteration says
        if: count(iteration.same-language) == 1
        is: (language == start.language) in iteration.same-language
    tells: {same-language: language == start.language}
    table: described-text
    ies:
      Message-Identifier:
        checks:
          iteration:
            says: The identifier is one of the iteration's
            is: identifier in iteration.identifier
      Serial-Number:
        checks:
          new: {says: The message code differs, is: code != start.code}
      Warning-Area-List: {same-as: start}
    checks:
      same-area:
        says: Without a Warning-Area-List, the TAIs are the same
        if: not has(Warning-Area-List)
        is: List-of-TAIs == start.List-of-TAIs
  - {use: start-succeeds, with: {request: second, response: second-started}}
manual: [handsets-show]
