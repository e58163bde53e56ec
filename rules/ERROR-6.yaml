id: ERROR-6
title: A start response has an odd list of unknown TAIs
flow:
  - step: start
    says: The CBC starts an alert
    send: Write-Replace-Warning-Request
    table: described-alert
  - use: odd-unknown-tais
    with: {request: start, message: Write-Replace-Warning-Request, requested: start.List-of-TAIs}
  - step: no-stop
    says: The CBC does not stop the alert
    silence: Stop-Warning-Request
    about: start
    after: odd
    mme: any
    advice: If the tester cancelled the alert, run the case again and wait longer before doing so
manual:
  - broadcast-state:
      says: The broadcast is on in the whole area
      broadcast: on
remarks:
  - The specification points at wrong flow numbers. It is read as plainly meant.
