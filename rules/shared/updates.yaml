# The IE tables of requests that change a running alert, which is the step `start`.
tables:
  after-one-period:
    checks:
      waited:
        says: One period passes first
        is: time - start.time >= start.period - 1
        else: warn

  stop-with-lists:
    extends: stop-request
    checks:
      lists-area:
        says: The stop lists the old area
        if: has(start.Warning-Area-List)
        is: has(Warning-Area-List)
        else: warn
      lists-tais:
        says: The stop lists the old TAIs
        if: has(start.List-of-TAIs)
        is: has(List-of-TAIs)
        else: warn

  new-text:
    extends: start-request
    stimulus:
      new-text: {says: The text is new, is: text != start.text}
    ies:
      Data-Coding-Scheme:
        checks:
          same-language:
            says: The language stays
            if: known(language) and known(start.language)
            is: language == start.language
      Warning-Message-Content:
        checks:
          long: {says: The new text has 2 to 4 pages, is: pages in 2..4, else: warn}
    checks:
      same-area: {says: The area stays, is: Warning-Area-List == start.Warning-Area-List}
      same-tais: {says: The TAIs stay, if: has(List-of-TAIs), is: List-of-TAIs == start.List-of-TAIs}

  new-period:
    extends: same-alert-again
    stimulus:
      new-period: {says: The period is new, is: period != start.period}
    ies:
      List-of-TAIs: {same-as: start}
      Warning-Area-List: {same-as: start}
      Repetition-Period:
        included: yes
        checks:
          value: {says: The period is the new one that was set, is: period == setting.new_period}
      Number-of-Broadcasts-Requested: {included: yes, value: setting.new_broadcasts}

  rest-of-the-alert:
    extends: same-alert-again
    stimulus:
      added:
        says: The start has cells that the old area lacks
        if: has(Warning-Area-List) or not has(start.Warning-Area-List)
        is: not (area in start.area)
    ies:
      Repetition-Period:
        included: yes
        checks:
          value: {says: The period stays, is: period == start.period}
      Number-of-Broadcasts-Requested:
        included: yes
        checks:
          continuous:
            says: A continuous alert stays continuous, and a limited one limited
            is: (broadcasts == 0) == (start.broadcasts == 0)
          remaining:
            says: The number is the old one less the periods that have passed, give or take one
            if: start.broadcasts > 0
            is: broadcasts in around(start.broadcasts - floor((time - start.time) / start.period), 1)
    checks:
      listed:
        says: The start lists its area, as the old one did
        if: has(start.Warning-Area-List)
        is: has(Warning-Area-List)
