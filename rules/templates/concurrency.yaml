templates:
  # The starts and the stops may interleave in any way.
  several-languages:
    takes: {same_area: yes, other_area: no, three: no}
    flow:
      - step: start
        says: The CBC starts the alert in the local language
        send: Write-Replace-Warning-Request
        table: start-request
        ies:
          Send-Write-Replace-Warning-Indication: {included: may}
      - use: start-succeeds
      - step: second
        if: $same_area
        says: The CBC starts it in an additional language
        send: Write-Replace-Warning-Request
        order: any
        mme: any
        alert: 2
        prefer: time in around(start.time, setting.timeout)
        table: translation-in-the-same-area
      - step: second
        if: $other_area
        says: The CBC starts it in an additional language, in another area
        send: Write-Replace-Warning-Request
        order: any
        mme: any
        alert: 2
        prefer: time in around(start.time, setting.timeout)
        stimulus:
          other-area:
            says: The areas differ
            if: has(Warning-Area-List) and has(start.Warning-Area-List)
            is: area != start.area
        table: translation
        ies:
          List-of-TAIs: {value: ~}
          Warning-Area-List: {value: ~}
      - {use: start-succeeds, with: {request: second, response: second-started}}
      - {use: third-language, if: $three}
      - {use: stop-one-language, with: {alert: start, step: stop, response: stopped}}
      - {use: stop-one-language, with: {alert: second, step: second-stop, response: second-stopped}}
      - use: stop-one-language
        if: $three
        with: {alert: third, step: third-stop, response: third-stopped}
    manual: [handsets-show, broadcast-ended]

  third-language:
    flow:
      - step: third
        says: The CBC starts it in a second additional language
        send: Write-Replace-Warning-Request
        order: any
        mme: any
        alert: 3
        prefer: time in around(start.time, setting.timeout) and reference != second.reference
        table: translation-in-the-same-area
        stimulus:
          third-text: {says: It has a third text, is: text != second.text}
        checks:
          same:
            says: Both additional languages have one identifier
            if: second.identifier in additional(start.identifier)
            is: identifier == second.identifier
          new: {says: The serial number is another, is: serial != second.serial}
      - {use: start-succeeds, with: {request: third, response: third-started}}

  stop-one-language:
    takes: {alert: ~, step: ~, response: ~}
    flow:
      - step: $step
        says: The CBC stops the alert of step $alert
        send: Stop-Warning-Request
        about: $alert
        after: $alert
        missing: inconclusive
        table: stop-request
        ies:
          Send-Stop-Warning-Indication: {included: may}
        checks:
          waited:
            says: Two periods pass before the stop
            is: time - alert.time >= 2 * alert.period - 1
            else: warn
      - {use: stop-succeeds, with: {request: $step, response: $response}}

  stop-one-of-two:
    takes: {stopped: ~, other: ~}
    flow:
      - step: stop
        says: The CBC stops the alert of step $stopped
        send: Stop-Warning-Request
        about: $stopped
        stimulus:
          running: {says: Both alerts are running, is: running(start) and running(second)}
        tells: {identifier: $stopped.identifier, other: $other.identifier}
        table: stop-of-running-alert
        ies:
          Send-Stop-Warning-Indication: {included: may}
        checks:
          other:
            says: The alert that stays is of the iteration's type
            is: $other.identifier in iteration.other
      - use: stop-succeeds
      - step: keeps
        says: The CBC does not stop the other alert
        silence: Stop-Warning-Request
        about: $other
        mme: any

tables:
  translation:
    extends: start-request
    stimulus:
      together:
        says: It is started with the local alert, or while the earlier of the two runs
        is: time in around(start.time, setting.timeout) or together(start)
      other-text: {says: It has another text than the local alert, is: text != start.text}
    match:
      Message-Identifier:
        checks:
          type:
            says: The identifier is the additional-language one of the same type
            is: identifier in additional(start.identifier)
    ies:
      Message-Identifier: {checks: {iteration: ~}}
      Repetition-Period: {same-as: start}
      Number-of-Broadcasts-Requested: {same-as: start, checks: {continuous: ~, span: ~}}
      Send-Write-Replace-Warning-Indication: {included: may}

  translation-in-the-same-area:
    extends: translation
    ies:
      Warning-Area-List: {same-as: start}
