id: ERROR-2
title: The MME rejects a stop
iterations:
  rows:
    - {ie: Message-Identifier}
    - {ie: Serial-Number}
    - {ie: List-of-TAIs}
    - {ie: Stop-All-Indicator}
flow:
  - use: accepted-alert
  - step: stop
    says: The CBC stops the alert
    send: Stop-Warning-Request
    about: start
    shares-start: yes
    stimulus:
      running: {says: The alert is still running, is: running(start)}
    table: after-one-period
  - use: request-rejected
    with: {request: stop, indication: Stop-Warning-Indication, verb: cancels}
  - step: stop-all
    says: A stop that is rejected for its Stop-All-Indicator has one
    if: rejected.diagnosed-ie in ie(Stop-All-Indicator) & iteration.ie
    stimulus:
      sent: {says: The stop has the Stop-All-Indicator, is: has(stop.Stop-All-Indicator)}
manual:
  - broadcast-state:
      says: The broadcast goes on
      broadcast: on
remarks:
  - Where the specification names the start request, the stop request is meant.
