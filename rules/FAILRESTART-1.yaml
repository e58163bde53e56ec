id: FAILRESTART-1
title: One cell fails as an alert starts
flow:
  - use: accepted-alert
  - options:
      - title: The indications leave out some of an eNB's cells
        flow:
          - step: scheduled
            says: The MME reports the cells in which the alert is scheduled
            indicates: start
            missing: stimulus
            stimulus:
              partial:
                says: Some but not all of an eNB's cells of the area are scheduled
                is: >-
                  known(start.cells)
                  and count(enbs(start.cells & cells) & enbs(start.cells - cells)) > 0
                waits: yes
      - title: A failure indication names some of an eNB's cells
        flow:
          - use: failure-in-the-area
            with:
              says: Some but not all of an eNB's cells of the area have failed
              condition: count(enbs(start.cells & cells) & enbs(start.cells - cells)) > 0
