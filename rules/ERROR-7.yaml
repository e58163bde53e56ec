id: ERROR-7
title: A stop response has an odd list of unknown TAIs
flow:
  - {use: alert-and-stop, with: {wait: yes}}
  - use: odd-unknown-tais
    with:
      request: stop
      message: Stop-Warning-Request
      requested: if(has(stop.List-of-TAIs), stop.List-of-TAIs, start.List-of-TAIs)
manual:
  - broadcast-state:
      says: The broadcast has ended
      broadcast: ended
