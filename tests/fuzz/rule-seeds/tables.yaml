format: 1
id: A-2
title: Tables, templates and iterations
iterations:
  product: [{table: n, only: 1-2}, {interleave: [p, p], rename: {x: ie}}]
flow:
  - {use: m, with: {a: yes}, if: yes}
  - step: r
    answers: s
    tells: {ie: diagnosed-ie}
    ies:
      Cause: {in: [0, parameter-not-recognised], else: warn}
      Criticality-Diagnostics: {included: may, checks: {a: diagnosed-ie in iteration.ie & ie(Cause)}}
      Unknown-Tracking-Area-List: {checks: {a: not undecodable(Unknown-Tracking-Area-List)}}
manual: [h]
manual-checks: {h: x}
templates:
  m:
    takes: {a: ~, b: 2}
    flow:
      - step: s
        send: Write-Replace-Warning-Request
        table: [t]
        ies:
          Omc-Id: {included: $a}
          Repetition-Period: &p {value: $b * 30}
          Number-of-Broadcasts-Requested: *p
tables:
  u: {ies: {Serial-Number: {value: 0x4010}}, match: {Message-Identifier: {in: 1..9999}}}
  t:
    extends: u
    ies:
      Serial-Number: {value: ~}
      Warning-Message-Content: {included: should, value: setting.text}
    checks:
      a: identifier in additional(identifier) or language == 'en' and readable
      b: count(enbs(cells) - owners(enbs(cells), area)) == 0
      c: {is: "cells-of(enbs(cells), cells) + List-of-TAIs != area", if: known(cells), ie: Omc-Id}
      d: "floor(period / pages) in around(if(has(Omc-Id), 1, having(text)), 2)"
iteration-tables:
  n: {concat: [{rows: [{name: a, type: 1, identifier: 4370-4371}, {identifier: [1, 4383]}]}]}
  p: {rows: [{x: Cause}]}
