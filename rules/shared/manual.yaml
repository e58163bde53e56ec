# What no SBc-AP capture shows. Reports list these for the tester to tick.
manual-checks:
  handsets-show: Handsets in the area show each alert correctly
  no-second-alarm: Handsets that have shown the alert do not raise it again
  sib12-period: SIB12 is broadcast with the new period
  broadcast-ended: The broadcast has ended in the stopped cells, and only there
  cbc-reports: The CBC logs the event, raises an alarm if set up to, and tells the CBE where it can
  broadcast-state: The broadcast is on or off as the case says
