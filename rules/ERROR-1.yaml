id: ERROR-1
title: The MME rejects a start
iterations:
  rows:
    - {ie: Message-Identifier}
    - {ie: Serial-Number}
    - {ie: List-of-TAIs}
    - {ie: Repetition-Period}
    - {ie: Extended-Repetition-Period}
    - {ie: Number-of-Broadcasts-Requested}
    - {ie: Concurrent-Warning-Message-Indicator}
flow:
  - step: start
    says: The CBC starts an alert
    send: Write-Replace-Warning-Request
    table: described-alert
  - use: request-rejected
    with: {request: start, indication: Write-Replace-Warning-Indication, verb: schedules}
manual:
  - broadcast-state:
      says: The broadcast never starts
      broadcast: off
