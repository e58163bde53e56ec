id: FAILRESTART-2
title: A whole eNB fails as an alert starts
flow:
  - use: accepted-alert
  - options:
      - title: An indication names the eNB as empty
        flow:
          - step: scheduled
            says: The MME reports an eNB that has scheduled no cell
            indicates: start
            missing: stimulus
            stimulus:
              empty:
                says: The Broadcast-Empty-Area-List names an eNB of the area
                is: >-
                  has(Broadcast-Empty-Area-List)
                  and count(owners(Broadcast-Empty-Area-List, start.cells)) > 0
      - title: A failure indication names all of the eNB's cells
        flow:
          - use: failure-in-the-area
            with:
              says: All of an eNB's cells of the area have failed
              condition: count(enbs(start.cells & cells) - enbs(start.cells - cells)) > 0
remarks:
  - >-
    Release 17 carries the Broadcast-Empty-Area-List of a start indication as a protocol extension.
    It is accepted among the ordinary IEs too, with a warning.
