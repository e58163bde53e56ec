id: ERROR-9
title: A stop indication has a bad list of empty eNBs
flow:
  - use: alert-and-stop
  - step: odd
    says: The MME sends an indication whose Broadcast-Empty-Area-List does not decode
    indicates: stop
    pick: one
    shares-start: yes
    missing: stimulus
    stimulus:
      accepted: {says: The MME has accepted the stop, is: accepted(stop)}
      bad: {says: The list does not decode, is: odd-ies covers ie(Broadcast-Empty-Area-List)}
    exempt: ie(Broadcast-Empty-Area-List)
  - use: cbc-ignores
    with: {request: stop, message: Stop-Warning-Request, ie: Broadcast-Empty-Area-List}
manual:
  - broadcast-state:
      says: Where the error has no bearing, the broadcast has ended
      broadcast: ended
      else: manual
remarks:
  - The specification gives this case only a title. The rules derive from TS 29.168 clause 4.5.
