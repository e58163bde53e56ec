# The CBC may take either option. Its first request, a start or a stop, tells which.
templates:
  update-text:
    takes: {indication: ~}
    flow:
      - step: start
        says: The CBC starts an alert
        send: Write-Replace-Warning-Request
        stimulus:
          accepted: {says: The MME accepts the alert, is: accepted(start)}
      - {use: first-start-is-reported, if: $indication}
      - options:
          - title: A start with the next update number
            flow:
              - step: update
                says: The CBC sends the new text under the same message code
                send: Write-Replace-Warning-Request
                shares-start: yes
                match:
                  Message-Identifier: {same-as: start}
                  Serial-Number:
                    checks:
                      code:
                        says: The scope and the message code stay
                        is: code == start.code and scope == start.scope
                stimulus:
                  running: {says: The alert is still running, is: running(start)}
                table: [new-text, after-one-period]
                ies:
                  Serial-Number:
                    checks:
                      new: {says: The update number changes, is: update-number != start.update-number}
                  Send-Write-Replace-Warning-Indication: {included: $indication}
                note: >-
                  With the concurrent indicator, TS 23.041 has an eNB broadcast the new text beside
                  the old one
              - {use: update-succeeds, with: {indication: $indication}}
          - title: A stop, then a start with another serial number
            flow:
              - {use: stop-to-update, with: {table: stop-request, indication: $indication}}
              - step: update
                says: The CBC starts the alert with the new text
                send: Write-Replace-Warning-Request
                match:
                  Message-Identifier: {same-as: start}
                table: new-text
                ies:
                  Serial-Number:
                    checks:
                      new: {says: The serial number changes, is: serial != start.serial}
                  Send-Write-Replace-Warning-Indication: {included: $indication}
              - {use: update-succeeds, with: {indication: $indication}}
    manual: [handsets-show]
    remarks:
      - >-
        In option 1, TS 23.041 has an eNB broadcast the new text beside the old one. The
        specification allows the option, so it passes, with a note.

  update-area:
    takes: {indication: ~}
    flow:
      - use: alert-of-the-iteration
      - {use: first-start-is-reported, if: $indication}
      - options:
          - title: A stop, then a start in the new area
            flow:
              - {use: stop-to-update, with: {table: stop-with-lists, indication: $indication}}
              - step: restart
                says: The CBC starts the alert in the new area
                send: Write-Replace-Warning-Request
                about: start
                stimulus:
                  removed:
                    says: The new area lacks cells of the old one
                    if: has(Warning-Area-List) or not has(start.Warning-Area-List)
                    is: not (area covers start.area)
                  kept: {says: The new area keeps cells of the old one, is: area overlaps start.area}
                table: rest-of-the-alert
                ies:
                  Warning-Area-List:
                    checks:
                      value:
                        says: The new area is as the tester asked
                        is: Warning-Area-List == setting.new_cells
                  Send-Write-Replace-Warning-Indication: {included: $indication}
              - use: start-succeeds
                with: {request: restart, response: restarted, indication: $indication}
          - title: A start in the added cells, then a stop in the removed cells
            flow:
              - step: add
                says: The CBC starts the alert in the added cells
                send: Write-Replace-Warning-Request
                about: start
                shares-start: yes
                stimulus:
                  running: {says: The alert is still running, is: running(start)}
                table: [rest-of-the-alert, after-one-period]
                ies:
                  Send-Write-Replace-Warning-Indication: {included: $indication}
                checks:
                  only:
                    says: The start names only added cells
                    ie: Warning-Area-List
                    is: count(area & start.area) == 0
                  value:
                    says: The added cells are those that the tester asked for
                    is: area == setting.new_cells - start.area
              - use: start-succeeds
                with: {request: add, response: added, indication: $indication}
              - step: remove
                says: The CBC stops the alert in the removed cells
                send: Stop-Warning-Request
                about: start
                stimulus:
                  kept:
                    says: The stop leaves cells of the old area
                    if: has(Warning-Area-List)
                    is: not (area covers start.area)
                ies:
                  Warning-Area-List:
                    included: yes
                    checks:
                      only:
                        says: The stop names only cells of the old area
                        is: Warning-Area-List in start.area
                      value:
                        says: The removed cells are those that the tester asked for
                        is: Warning-Area-List == start.area - setting.new_cells
                  Send-Stop-Warning-Indication: {included: $indication}
                  Stop-All-Indicator: {included: no}
              - use: stop-succeeds
                with: {request: remove, response: removed, indication: $indication}
    manual: [handsets-show, no-second-alarm, broadcast-ended]

  update-period:
    takes: {indication: ~}
    flow:
      - use: alert-of-the-iteration
      - {use: first-start-is-reported, if: $indication}
      - options:
          - title: A stop, then a start
            flow:
              - {use: stop-to-update, with: {table: stop-with-lists, indication: $indication}}
              - step: update
                says: The CBC starts the alert with the new period
                send: Write-Replace-Warning-Request
                about: start
                table: new-period
                ies:
                  Send-Write-Replace-Warning-Indication: {included: $indication}
              - {use: update-succeeds, with: {indication: $indication}}
          - title: A start again, with no stop
            flow:
              - step: update
                says: The CBC starts the alert again, with the new period
                send: Write-Replace-Warning-Request
                about: start
                shares-start: yes
                stimulus:
                  running: {says: The alert is still running, is: running(start)}
                table: [new-period, after-one-period]
                ies:
                  Send-Write-Replace-Warning-Indication: {included: $indication}
                note: TS 23.041 has an eNB ignore a reference that it is already broadcasting
              - {use: update-succeeds, with: {indication: $indication}}
    manual: [handsets-show, no-second-alarm, sib12-period]
    remarks:
      - >-
        In option 2, TS 23.041 has an eNB ignore a reference that it is already broadcasting. The
        specification allows the option, so it passes, with a note.

  first-start-is-reported:
    flow:
      - step: first-scheduled
        if: has(start.Send-Write-Replace-Warning-Indication)
        says: The MME reports the cells in which the first start is scheduled
        indicates: start
        table: scheduled

  stop-to-update:
    takes: {table: ~, indication: ~}
    flow:
      - step: stop
        says: The CBC stops the alert
        send: Stop-Warning-Request
        about: start
        shares-start: yes
        stimulus:
          running: {says: The alert is still running, is: running(start)}
        table: [$table, after-one-period]
        ies:
          Send-Stop-Warning-Indication: {included: $indication}
      - {use: stop-succeeds, with: {indication: $indication}}

  update-succeeds:
    takes: {indication: ~}
    flow:
      - use: start-succeeds
        with: {request: update, response: updated, indication: $indication}
