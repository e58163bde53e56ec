id: ERROR-4
title: The CBC gets a bad stop indication
iterations:
  rows:
    - {ie: Message-Identifier}
    - {ie: Serial-Number}
    - {ie: Broadcast-Cancelled-Area-List}
flow:
  - {use: alert-and-stop, with: {wait: yes}}
  - {use: bad-indication, with: {request: stop, may_be_refused: yes}}
  - use: cbc-reports-bad-ie
    with: {ies: iteration.ie, causes: '[parameter-not-recognised, parameter-value-invalid]'}
manual:
  - broadcast-state:
      says: Where the error has no bearing, the broadcast has ended
      broadcast: ended
      else: manual
