id: START-13
title: Start an alert through another MME of the pool when the first does not answer
flow:
  - step: start
    says: The CBC starts an alert
    send: Write-Replace-Warning-Request
    table: [start-request, local-language]
  - step: unanswered
    says: The MME does not answer at once
    silence: Write-Replace-Warning-Response
    about: start
    for: 1
    else: stimulus
  - {step: late, says: A late response may come, answers: start, missing: pass, late: yes}
  - step: retry
    says: The CBC sends the same request to another MME
    send: Write-Replace-Warning-Request
    about: start
    mme: other
    missing: fail
    within: 3 * setting.timeout
    stimulus:
      overdue:
        says: The first MME answers neither in time nor before the retry
        if: seen(late)
        is: late.time - start.time > setting.timeout or seen(retry) and frame < late.frame
    identical-to: start
    checks:
      failover: {says: The CBC waits for the first MME, is: time - start.time >= 1}
      in-time:
        says: The retry comes within three timeouts
        is: time - start.time <= 3 * setting.timeout
        else: warn
  - {use: start-succeeds, with: {request: retry}}
  - step: no-reaction
    says: After the late response the CBC sends nothing about this alert
    silence: [Write-Replace-Warning-Request, Stop-Warning-Request]
    about: start
    after: late
    mme: any
manual:
  - cbc-reports
  - broadcast-state:
      says: The broadcast is on in the whole area
      broadcast: on
