templates:
  stop-time-limited-alert:
    takes: {indication: ~}
    flow:
      - step: start
        says: The CBC starts an alert, perhaps before the capture begins
        send: Write-Replace-Warning-Request
        missing: unchecked
        stimulus:
          accepted: {says: The MME accepts the alert, is: accepted(start)}
          limited: {says: The alert has a number of broadcasts, is: broadcasts > 0}
        table: [described-alert, asked-to-expire]
      - step: stop
        says: The CBC stops the alert through one MME
        send: Stop-Warning-Request
        about: start
        one-mme: yes
        stimulus:
          running: {says: The alert is still running, is: running(start)}
        table: stop-of-running-alert
        ies:
          Send-Stop-Warning-Indication: {included: $indication}
      - {use: stop-succeeds, with: {indication: $indication}}
    manual: [broadcast-ended]

  stop-continuous-alert:
    flow:
      - step: start
        says: The CBC starts an alert
        send: Write-Replace-Warning-Request
        stimulus:
          accepted: {says: The MME accepts the alert, is: accepted(start)}
          continuous: {says: The alert is continuous (0 broadcasts requested), is: broadcasts == 0}
        table: [described-alert, asked-to-continue]
        ies:
          Number-of-Broadcasts-Requested: {value: ~, checks: {span: ~}}
      - {use: stop-after-two-periods, with: {table: stop-of-running-alert, indication: no}}

  stop-continuous-alert-with-indication:
    flow:
      - step: start
        says: The CBC starts a continuous alert through one MME
        send: Write-Replace-Warning-Request
        one-mme: yes
        table: [start-request, asked-to-continue]
        ies:
          Number-of-Broadcasts-Requested:
            checks:
              value:
                says: The alert is continuous (0 broadcasts requested)
                if: not known(setting.continuous) or setting.continuous
                is: broadcasts == 0
              continuous:
                says: The number of broadcasts is limited if the CAP alert expires
                if: known(setting.continuous) and not setting.continuous
                is: broadcasts > 0
                else: warn
              span: ~
          Send-Write-Replace-Warning-Indication: {included: yes}
      - use: start-succeeds
      - {use: stop-after-two-periods, with: {table: stop-request, indication: yes}}
    remarks:
      - >-
        The start asks for indications, but the specification's flow shows none. They may come,
        and get the protocol checks.

  stop-after-two-periods:
    takes: {table: ~, indication: ~}
    flow:
      - step: stop
        says: The CBC stops the alert through one MME
        send: Stop-Warning-Request
        about: start
        one-mme: yes
        table: $table
        ies:
          Send-Stop-Warning-Indication: {included: $indication}
        checks:
          waited:
            says: Two periods pass before the stop
            is: time - start.time >= 2 * start.period - 1
            else: warn
      - {use: stop-succeeds, with: {indication: $indication}}
    manual: [broadcast-ended]
