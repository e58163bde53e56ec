id: TIMEOUT-2
title: A stop is never answered
flow:
  - use: alert-and-stop
  - {use: never-answered, with: {request: stop, response: Stop-Warning-Response}}
