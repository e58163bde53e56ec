title: Canada, Wireless Public Alerting
notes: >-
  An example to correct against your CBC's interface specification, which was not read. The
  parameters' names are known from excerpts. The identifiers, and that English and French share one
  message, are not confirmed by any source. An operator may get a format other than CAP.
cap_text: "parameter.layer:SOREM:2.0:WirelessText"
cap_identifier:
  - 4380 if status=Test
  - "4370 if parameter.layer:SOREM:2.0:WirelessImmediate=Yes"
