title: United States, Wireless Emergency Alerts
notes: >-
  An example to correct against your CBC's interface specification. The ATIS standards are not
  public and were not read. The parameters' names and values are known from excerpts and from other
  people's code. Pairing each WEAHandling value with an identifier goes by their names in TS 23.041,
  and that Spanish takes the additional identifier is not confirmed. A CBC may get CMAC, which
  sbcheck does not read, in place of CAP.
types: WEA
local_language: en
cap_text: [parameter.CMAMlongtext, parameter.CMAMtext]
# An imminent threat goes by severity, urgency and certainty.
cap_identifier:
  - 4370 if parameter.WEAHandling=Presidential
  - 4379 if parameter.WEAHandling=Amber
  - 4396 if parameter.WEAHandling=Public Safety
  - 4398 if parameter.WEAHandling=WEA Test
