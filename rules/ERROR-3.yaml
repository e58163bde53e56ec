id: ERROR-3
title: The CBC gets a bad start indication
iterations:
  rows:
    - {ie: Message-Identifier}
    - {ie: Serial-Number}
    - {ie: Broadcast-Scheduled-Area-List}
flow:
  - use: accepted-alert
  - {use: bad-indication, with: {request: start}}
  - use: cbc-reports-bad-ie
    with: {ies: iteration.ie, causes: '[parameter-not-recognised, parameter-value-invalid]'}
manual:
  - broadcast-state:
      says: Where the error has no bearing, the broadcast is on in the whole area
      broadcast: on
      else: manual
