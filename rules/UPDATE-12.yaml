id: UPDATE-12
title: Change the period of an alert in an additional language, with indication
iterations: additional-types
flow:
  - {use: update-period, with: {indication: yes}}
remarks:
  - Where the specification says "sequence number", the serial number is meant.
