id: START-8
title: Start an alert whose only TAI is unknown
flow:
  - step: start
    says: The CBC starts an alert in one tracking area
    send: Write-Replace-Warning-Request
    table: start-request
    ies:
      List-of-TAIs:
        included: yes
        checks:
          count: {says: There is one TAI, is: count(List-of-TAIs) == 1}
      Send-Write-Replace-Warning-Indication: {included: may}
  - step: refused
    says: The MME refuses the start, as it does not know the TAI
    answers: start
    missing: stimulus
    stimulus:
      refused: {says: The MME refuses the start, is: Cause != message-accepted}
    ies:
      Cause: {included: yes, value: tracking-area-not-valid}
      Criticality-Diagnostics: {included: no}
      Unknown-Tracking-Area-List:
        included: may
        checks:
          value:
            says: The list names the requested TAI
            is: Unknown-Tracking-Area-List == start.List-of-TAIs
  - step: no-effect
    says: No indication schedules any cell
    silence: Write-Replace-Warning-Indication
    about: start
    where: count(cells) > 0
    for: ever
manual:
  - cbc-reports
  - broadcast-state:
      says: The broadcast never starts
      broadcast: off
remarks:
  - >-
    The specification wants an Unknown-Tracking-Area-List in the response, but TS 29.168 sends none
    with Cause 4. Both pass; the list gets the protocol's warning.
