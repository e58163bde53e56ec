id: UPDATE-1
title: Change the text of an alert in the local language
iterations: local-types
flow:
  - {use: update-text, with: {indication: no}}
