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
    table: scheduled-somewhere
manual: [cbc-reports, broadcast-state]
