id: ERROR-8
title: The CBC gets a bad list of scheduled cells
flow:
  - use: accepted-alert
  - {use: bad-indication, with: {request: start, ies: ie(Broadcast-Scheduled-Area-List)}}
  - use: cbc-reports-bad-ie
    with:
      ies: ie(Broadcast-Scheduled-Area-List)
      causes: >-
        [parameter-not-recognised, parameter-value-invalid, transfer-syntax-error,
        abstract-syntax-error-reject]
manual:
  - broadcast-state:
      says: Where the error has no bearing, the broadcast is on in the whole area
      broadcast: on
      else: manual
remarks:
  - The specification gives this case only a title. The rules derive from TS 29.168 clause 4.5.
