id: STOP-9
title: Stop an alert in part of its area
iterations: local-types
flow:
  - use: accepted-alert
  - step: stop
    says: The CBC stops the alert in part of its area
    send: Stop-Warning-Request
    about: start
    shares-start: yes
    stimulus:
      running: {says: The alert is still running, is: running(start)}
      partial:
        says: The stop names some but not all of the alert's area
        is: area overlaps start.area and not (area covers start.area)
    table: stop-of-running-alert
    ies:
      List-of-TAIs:
        checks:
          value: {says: The stop names only TAIs of the alert, is: List-of-TAIs in start.area}
      Warning-Area-List:
        checks:
          value: {says: The stop names nothing beyond the area, is: Warning-Area-List in start.area}
      Send-Stop-Warning-Indication: {included: yes}
    checks:
      asked: {says: The stop is for the cells that the tester asked for, is: area == setting.stop_cells}
      only-to:
        says: The stop goes only to MMEs that were given one of its cells
        is: area overlaps start.share
  - {use: stop-succeeds, with: {indication: yes}}
manual: [broadcast-ended, cbc-confirms]
