id: START-9
title: Start an alert of whose TAIs some are unknown
flow:
  - step: start
    says: The CBC starts an alert in several tracking areas
    send: Write-Replace-Warning-Request
    table: start-request
    ies:
      List-of-TAIs:
        included: yes
        checks:
          count: {says: There are two or more TAIs, is: count(List-of-TAIs) >= 2}
      Send-Write-Replace-Warning-Indication: {included: yes}
  - step: started
    says: The MME accepts the start and names the TAIs that it does not know
    answers: start
    stimulus:
      unknown: {says: The response lists unknown TAIs, is: has(Unknown-Tracking-Area-List)}
      known:
        says: Some of the request's TAIs are not among them
        if: has(start.List-of-TAIs)
        is: not (Unknown-Tracking-Area-List covers start.List-of-TAIs)
    table: accepted
    ies:
      Unknown-Tracking-Area-List:
        included: may
        checks:
          value:
            says: Each unknown TAI is from the request
            is: Unknown-Tracking-Area-List in start.List-of-TAIs
  - step: scheduled
    says: The MME reports the cells in which the alert is scheduled
    indicates: start
    some-missing: inconclusive
    table: scheduled-somewhere
    ies:
      Broadcast-Scheduled-Area-List:
        checks:
          within: {says: No cell beyond the area is scheduled, is: cells in start.cells}
          known:
            says: No cell is scheduled under an unknown TAI
            is: count(reported-tais & started.Unknown-Tracking-Area-List) == 0
manual:
  - cbc-reports
  - broadcast-state:
      says: The broadcast is on in the area, except in the unknown tracking areas
      broadcast: on
