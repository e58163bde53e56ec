id: UPDATE-2
title: Change the text of an alert in an additional language
iterations: additional-types
flow:
  - {use: update-text, with: {indication: no}}
