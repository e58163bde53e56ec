format: 1
id: LAB-1
title: A case of a lab's own, on the built-in tables and templates
iterations: {table: additional-types, only: [1-4]}
tables:
  lab-accepted:
    extends: accepted
    checks:
      prompt: {says: The MME answers within a second, is: time - start.time <= 1, else: warn}
flow:
  - step: start
    says: The CBC starts an alert
    send: Write-Replace-Warning-Request
    stimulus:
      continuous: {says: The alert is continuous, is: broadcasts == 0}
    ies:
      Message-Identifier: {in: iteration.identifier}
      Warning-Area-List: {included: should, value: setting.cells}
      Warning-Type: {included: no}
  - step: started
    answers: start
    table: lab-accepted
  - use: stop-after-two-periods
    with: {table: stop-request, indication: yes}
manual:
  - broadcast-state
  - tone: Handsets in the area sound the tone
