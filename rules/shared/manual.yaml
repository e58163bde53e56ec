# What SBc-AP does not show. Reports list these for the tester to tick, unless the eNBs' answers
# decide them.
manual-checks:
  handsets-show: Handsets in the area show each alert correctly
  no-second-alarm: Handsets that have shown the alert do not raise it again
  sib12-period: SIB12 is broadcast with the new period
  broadcast-ended:
    says: The broadcast has ended in the stopped cells, and only there
    broadcast: ended
  cbc-reports: The CBC logs the event, raises an alarm if set up to, and tells the CBE where it can
  cbc-confirms: The CBC tells the CBE of its success, where it can
  # A built-in case gives this id the words for the state that it wants.
  broadcast-state: The broadcast is in the state that the test plan gives
