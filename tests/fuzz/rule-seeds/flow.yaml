id: A-1
title: Every kind of step
flow:
  - step: s
    send: Write-Replace-Warning-Request
    missing: unchecked
    one-mme: yes
    alert: 2
    note: x
  - {step: t, send: Stop-Warning-Request, about: s, order: any, prefer: together(s), mme: any}
  - {step: r, answers: s, late: yes, exempt: odd-ies, within: 3, missing: warn}
  - options:
      - title: a
        flow:
          - {step: i, indicates: s, checks: {c: {is: cells covers s.cells, waits: yes}}}
      - title: b
        flow:
          - {step: j, indicates: t, pick: one, stimulus: {a: running(s) and accepted(t)}}
  - each-other-mme:
      - {step: c, send: Write-Replace-Warning-Request, missing: fail, identical-to: s}
  - {step: q, silence: [Error-Indication, Stop-Warning-Request], from: CBC, after: r, for: ever}
  - {step: u, silence: Write-Replace-Warning-Indication, about: s, where: count(cells) > 0, else: warn}
  - {step: f, send: PWS-Restart-Indication, cbc: other, if: seen(r), missing: inconclusive}
  - {step: k, checks: {a: f.cells overlaps s.area or r.time < t.time}}
manual: [{m: x}]
remarks: [x]
