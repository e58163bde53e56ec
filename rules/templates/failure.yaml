templates:
  failure-in-the-area:
    takes: {condition: ~, says: ~, cbc: same}
    flow:
      - step: failure
        says: The MME reports cells in which the broadcast has failed
        send: PWS-Failure-Indication
        mme: any
        cbc: $cbc
        shares-start: yes
        stimulus:
          running: {says: The alert is running, is: running(start)}
          cells: {says: $says, is: $condition}
        table: failure
    manual:
      - cbc-reports
      - broadcast-state: The broadcast goes on in the cells that have not failed
