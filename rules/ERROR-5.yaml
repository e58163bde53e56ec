id: ERROR-5
title: The CBC gets a bad failure indication
iterations:
  rows:
    - {ie: Failed-Cell-List}
    - {ie: Global-ENB-ID}
flow:
  - use: accepted-alert
  - step: bad
    says: The MME sends a failure indication with a bad IE
    send: PWS-Failure-Indication
    mme: any
    shares-start: yes
    stimulus:
      bad: {says: The IE does not decode, is: odd-ies overlaps iteration.ie}
    exempt: odd-ies & iteration.ie
    tells: {ie: odd-ies}
  - use: cbc-reports-bad-ie
    with:
      ies: iteration.ie
      causes: >-
        [parameter-not-recognised, parameter-value-invalid, transfer-syntax-error,
        abstract-syntax-error-reject]
manual:
  - broadcast-state: The broadcast goes on in the cells that have not failed
remarks:
  - The specification gives this case only a title. The rules derive from TS 29.168 clause 4.5.
