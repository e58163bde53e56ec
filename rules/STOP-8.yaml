id: STOP-8
title: Stop a continuous alert in an additional language, with indication
iterations: additional-types
flow:
  - use: stop-continuous-alert-with-indication
remarks:
  - The specification points at wrong flow numbers. It is read as plainly meant.
