id: FAILRESTART-4
title: Cells fail under another CBC's alert
flow:
  - use: accepted-alert
  - use: failure-in-the-area
    with: {cbc: other, says: Cells of the area have failed, condition: cells overlaps start.area}
  - step: no-reaction
    says: The CBC that did not start the alert sends no request or Error-Indication
    silence: [Write-Replace-Warning-Request, Stop-Warning-Request, Error-Indication]
    from: CBC
    mme: any
remarks:
  - The CBC that gets the failure indication need not log it, raise an alarm or tell a CBE.
