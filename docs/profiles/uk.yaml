title: United Kingdom, Emergency Alerts
notes: >-
  An example to correct against your CBC's interface specification. The events and the text field
  are those of the government's published source code, so they are fairly sure; no operator's
  specification was read. The service tags any text outside the GSM alphabet as cy-GB, so no local
  language is set. One operator gets IBAG, which sbcheck does not read, in place of CAP.
cap_text: description
cap_identifier:
  - 4370 if event=EAN
  - 4378 if event=Alert
  - 4380 if event=RMT
  - 4382 if event=OPR
