id: START-11
title: Start an alert while several eNBs stay silent
flow:
  - {use: silent-enbs, with: {one: no, several: yes}}
