id: START-10
title: Start an alert while one eNB stays silent
flow:
  - {use: silent-enbs, with: {one: yes, several: no}}
