id: TIMEOUT-2
title: A stop is never answered
flow:
  - {use: alert-and-stop, with: {wait: yes}}
  - use: never-answered
    with: {request: stop, response: Stop-Warning-Response, indication: Stop-Warning-Indication}
manual:
  - broadcast-state:
      says: The broadcast goes on
      broadcast: on
