id: TIMEOUT-1
title: A start is never answered
flow:
  - step: start
    says: The CBC starts an alert
    send: Write-Replace-Warning-Request
    table: described-alert
  - {use: never-answered, with: {request: start, response: Write-Replace-Warning-Response}}
manual:
  - broadcast-state:
      says: The broadcast never starts
      broadcast: off
