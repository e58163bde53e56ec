# The IE tables of responses and indications. That a reply carries its request's
# Message-Identifier and Serial-Number follows from `answers` and `indicates`.
tables:
  accepted:
    ies:
      Cause: {included: yes, value: message-accepted}
      Criticality-Diagnostics: {included: no}
      Unknown-Tracking-Area-List: {included: no}

  # A response or Error-Indication that rejects one IE. A step adds the Cause and which IE.
  rejected:
    ies:
      Criticality-Diagnostics:
        included: yes
        checks:
          count: {says: The diagnostics hold exactly one item, is: diagnosed-count == 1}
          criticality: {says: The item's criticality is reject, is: diagnosed-criticality == reject}
          error: {says: The type of error is not-understood, is: diagnosed-error == not-understood}

  scheduled:
    extends: no-silent-enb
    ies:
      Broadcast-Scheduled-Area-List:
        included: yes
        unless: idle
        checks:
          within: {says: No cell beyond the area is scheduled, is: cells in request.cells}
    checks:
      complete:
        says: Together the indications schedule every cell of the area
        ie: Broadcast-Scheduled-Area-List
        is: cells covers request.cells
        waits: yes

  cancelled:
    extends: no-silent-enb
    ies:
      Broadcast-Cancelled-Area-List:
        included: yes
        unless: idle
        checks:
          within: {says: No cell beyond the stopped area is cancelled, is: cells in request.cells}
    checks:
      complete:
        says: Together the indications cancel every cell of the stopped area
        ie: Broadcast-Cancelled-Area-List
        is: cells covers request.cells
        waits: yes

  no-silent-enb:
    ies:
      Broadcast-Empty-Area-List:
        checks:
          in-area:
            says: No eNB of the area is reported as empty
            is: count(owners(Broadcast-Empty-Area-List, request.cells)) == 0
          elsewhere:
            says: No eNB outside the area is reported as empty
            is: count(Broadcast-Empty-Area-List) == 0
            else: note

  # Start indications whose cells cannot be foreseen.
  scheduled-somewhere:
    ies:
      Broadcast-Scheduled-Area-List: {included: yes, unless: idle}
      Broadcast-Empty-Area-List:
        included: may
        checks:
          none:
            says: No eNB is reported as empty
            is: count(Broadcast-Empty-Area-List) == 0
            else: warn

  failure:
    ies:
      Failed-Cell-List: {included: yes}
      Global-ENB-ID:
        included: yes
        checks:
          owner:
            says: No failed cell belongs to another eNB
            is: count(Failed-Cell-List - cells-of(Global-ENB-ID, Failed-Cell-List)) == 0
