templates:
  start-in-one-area:
    takes: {indication: ~}
    flow:
      - step: start
        says: The CBC starts an alert through one MME
        send: Write-Replace-Warning-Request
        one-mme: yes
        table: start-request
        ies:
          Send-Write-Replace-Warning-Indication: {included: $indication}
      - {use: start-succeeds, with: {indication: $indication}}
    manual: [handsets-show]

  start-everywhere:
    flow:
      - step: start
        says: The CBC starts an alert with no area
        send: Write-Replace-Warning-Request
        table: [start-with-no-area, four-pages]
      - use: whole-mme-starts
      - each-other-mme:
          - step: copy
            says: The CBC sends the alert to every other MME
            send: Write-Replace-Warning-Request
            about: start
            order: any
            missing: fail
            table: start-with-no-area
            ies:
              Message-Identifier: {checks: {iteration: ~}}
          - use: whole-mme-starts
            with: {request: copy, response: copy-started, report: copy-scheduled}
    manual:
      - handsets-show
      - cbc-confirms
      - broadcast-state:
          says: The broadcast is on in every eNB
          broadcast: on

  whole-mme-starts:
    takes: {request: start, response: started, report: scheduled}
    flow:
      - {step: $response, says: The MME accepts the start, answers: $request, table: accepted}
      - step: $report
        says: The MME reports the cells in which the alert is scheduled
        indicates: $request
        table: scheduled-somewhere

  silent-enbs:
    takes: {one: ~, several: ~}
    flow:
      - step: start
        says: The CBC starts an alert and asks for indications
        send: Write-Replace-Warning-Request
        table: start-request
        ies:
          List-of-TAIs:
            included: yes
            checks:
              count: {if: $one, says: There is one TAI, is: count(List-of-TAIs) == 1}
          Send-Write-Replace-Warning-Indication: {included: yes}
      - use: start-succeeds
      - step: scheduled
        says: The MME reports the scheduled cells and the eNBs that scheduled none
        indicates: start
        stimulus:
          empty: {says: An indication names a silent eNB, is: has(Broadcast-Empty-Area-List)}
          others:
            says: The area has other eNBs than the silent ones
            is: count(start.cells - cells-of(Broadcast-Empty-Area-List, start.cells)) > 0
        ies:
          Broadcast-Scheduled-Area-List:
            included: may
            checks:
              within: {says: No cell beyond the area is scheduled, is: cells in start.cells}
          Broadcast-Empty-Area-List:
            included: may
            checks:
              one:
                if: $one
                says: The list names one eNB
                is: count(Broadcast-Empty-Area-List) <= 1
              in-area:
                says: No silent eNB is outside the area
                is: >-
                  count(Broadcast-Empty-Area-List
                  - owners(Broadcast-Empty-Area-List, start.cells)) == 0
              unscheduled:
                says: No cell of a silent eNB is scheduled
                is: count(cells-of(Broadcast-Empty-Area-List, scheduled.cells)) == 0
        checks:
          once:
            if: $one
            says: One eNB is silent, and an MME names it in one indication only
            is: count(Broadcast-Empty-Area-List) == 1 and having(Broadcast-Empty-Area-List) == 1
          several:
            if: $several
            says: Two or more eNBs are silent
            is: count(Broadcast-Empty-Area-List) >= 2
            waits: yes
          complete:
            says: Together the indications schedule the cells of all other eNBs
            ie: Broadcast-Scheduled-Area-List
            is: cells covers start.cells - cells-of(Broadcast-Empty-Area-List, start.cells)
            waits: yes
    manual:
      - cbc-reports
      - broadcast-state:
          says: The broadcast is on in the area, except in the silent eNBs
          broadcast: on
          except: scheduled.Broadcast-Empty-Area-List
    remarks:
      - >-
        Release 17 carries the Broadcast-Empty-Area-List of a start indication as a protocol
        extension. It is accepted among the ordinary IEs too, with a warning.

tables:
  start-with-no-area:
    extends: start-request
    ies:
      List-of-TAIs: {included: no}
      Warning-Area-List: {included: no}
      Send-Write-Replace-Warning-Indication: {included: yes}
