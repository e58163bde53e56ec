# Pieces of flow that cases of several families use.
templates:
  # A precondition: it gets the protocol checks and the settings, not the start-request table.
  accepted-alert:
    takes: {table: described-alert}
    flow:
      - step: start
        says: The CBC starts an alert
        send: Write-Replace-Warning-Request
        stimulus:
          accepted: {says: The MME accepts the alert, is: accepted(start)}
        table: [described-alert, $table]

  # The same, where no later step checks the identifier.
  alert-of-the-iteration:
    takes: {table: described-alert}
    flow:
      - step: start
        says: The CBC starts an alert
        send: Write-Replace-Warning-Request
        stimulus:
          accepted: {says: The MME accepts the alert, is: accepted(start)}
        table: [described-alert, $table]
        ies:
          Message-Identifier:
            checks:
              iteration:
                says: The identifier is one of the iteration's
                if: known(iteration.identifier)
                is: identifier in iteration.identifier

  # What the MME does after a start that it takes.
  start-succeeds:
    takes: {request: start, response: started, report: scheduled, indication: no}
    flow:
      - {step: $response, says: The MME accepts the start, answers: $request, table: accepted}
      - step: $report
        if: $indication
        says: The MME reports the cells in which the alert is scheduled
        indicates: $request
        table: scheduled

  # What the MME does after a stop that it takes.
  stop-succeeds:
    takes: {request: stop, response: stopped, report: cancelled, indication: no}
    flow:
      - {step: $response, says: The MME accepts the stop, answers: $request, table: accepted}
      - step: $report
        if: $indication
        says: The MME reports the cells in which the alert is cancelled
        indicates: $request
        table: cancelled

  # A precondition: an alert, and a stop of it.
  alert-and-stop:
    takes: {wait: no}
    flow:
      - use: accepted-alert
      - step: stop
        says: The CBC stops the alert
        send: Stop-Warning-Request
        about: start
        stimulus:
          running: {says: The alert is still running, is: running(start)}
        checks:
          waited:
            says: One period passes first
            if: $wait
            is: time - start.time >= start.period - 1
            else: warn

  # A precondition: two alerts on the air at once.
  two-alerts:
    takes: {condition: ~, says: ~}
    flow:
      - use: accepted-alert
      - step: second
        says: The CBC starts a second alert
        send: Write-Replace-Warning-Request
        mme: any
        alert: 2
        stimulus:
          other: {says: The second alert has another reference, is: reference != start.reference}
          accepted: {says: The MME accepts the second alert, is: accepted(second)}
          running: {says: The first alert is still running, is: running(start)}
          pair: {says: $says, is: $condition}
        table: described-text
