id: START-12
title: Start an alert that the only MME does not answer
flow:
  - step: start
    says: The CBC starts an alert through one MME
    send: Write-Replace-Warning-Request
    one-mme: yes
    table: [start-request, local-language]
  - step: unanswered
    says: The MME does not answer in time
    silence: Write-Replace-Warning-Response
    about: start
    else: stimulus
  - {step: late, says: A late response may follow, answers: start, missing: pass, late: yes}
manual:
  - cbc-reports
  - broadcast-state:
      says: After a late response, the broadcast is on in the whole area
      broadcast: on
      if: seen(late)
