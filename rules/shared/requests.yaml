# The IE tables of the CBC's requests.
tables:
  # A start that the case examines. A step adds whether it asks for an indication.
  start-request:
    extends: described-alert
    ies:
      Message-Identifier:
        included: yes
        checks:
          iteration:
            says: The identifier is one of the iteration's
            if: known(iteration.identifier)
            is: identifier in iteration.identifier
      Serial-Number: {included: yes}
      List-of-TAIs: {included: should}
      Warning-Area-List:
        included: yes
        checks:
          cells: {says: The area is given as cells, is: known(cells), else: warn}
      Repetition-Period: {included: yes}
      Extended-Repetition-Period: {included: no}
      Number-of-Broadcasts-Requested: {included: yes}
      Warning-Type: {included: no}
      Warning-Security-Information: {included: no}
      Data-Coding-Scheme:
        included: yes
        checks:
          scheme: {says: The scheme is one that Cell Broadcast defines, is: valid-scheme}
      Warning-Message-Content:
        included: yes
        checks:
          readable: {says: The content decodes under its coding scheme, is: readable}
      Concurrent-Warning-Message-Indicator: {included: yes}
      Send-Write-Replace-Warning-Indication: {included: no}
      Global-ENB-ID: {included: no}

  # A start against what the tester says was sent.
  described-alert:
    extends: described-text
    ies:
      Message-Identifier:
        checks:
          public:
            says: The identifier is one for public warning
            if: not known(iteration.identifier)
            is: public-warning
            else: warn
      List-of-TAIs: {included: may, value: setting.tais}
      Warning-Area-List: {included: may, value: setting.cells}
      Repetition-Period:
        included: yes
        checks:
          value: {says: The period is the one that was set, is: period == setting.period}
      Number-of-Broadcasts-Requested:
        included: yes
        value: setting.broadcasts
        checks:
          continuous:
            says: The broadcast is continuous exactly when the CAP alert never expires
            if: known(setting.continuous)
            is: (broadcasts == 0) == setting.continuous
          span:
            says: Period times number spans the time until the CAP alert expires
            if: known(setting.duration) and broadcasts > 0
            is: >-
              period * broadcasts in setting.duration - period .. setting.duration + period
              or time + period * broadcasts in setting.expires - period .. setting.expires + period
            else: warn
      Warning-Message-Content:
        checks:
          length:
            says: The length is the iteration's
            if: known(iteration.pages)
            is: pages in iteration.pages

  # A CAP alert that does not suit the case is the tester's slip, whatever the CBC makes of it.
  asked-to-expire:
    ies:
      Number-of-Broadcasts-Requested:
        checks:
          suits:
            says: The CAP alert expires, as this case needs
            if: known(setting.continuous)
            is: not setting.continuous
            else: inconclusive
            advice: Send an alert that has expires, or judge the capture as one of STOP-5 to 8
          continuous:
            says: The broadcast is continuous exactly when the CAP alert never expires
            if: known(setting.continuous) and not setting.continuous
            is: (broadcasts == 0) == setting.continuous
            else: warn

  asked-to-continue:
    ies:
      Number-of-Broadcasts-Requested:
        checks:
          suits:
            says: The CAP alert never expires, as this case needs
            if: known(setting.continuous)
            is: setting.continuous
            else: inconclusive
            advice: Send an alert without expires, or judge the capture as one of STOP-1 to 4

  described-text:
    ies:
      Data-Coding-Scheme:
        included: may
        checks:
          # A scheme that names no language, such as plain UCS2, suits every language.
          language:
            says: The scheme suits the alert's language
            if: known(language)
            is: language == setting.language
      Warning-Message-Content: {value: setting.text}

  four-pages:
    ies:
      Warning-Message-Content:
        checks:
          long:
            says: The text has 4 pages
            is: pages == 4
            else: advise
            advice: Run the case with a text of 4 pages

  local-language:
    ies:
      Message-Identifier:
        checks:
          public: ~
          local:
            says: The identifier is one for an alert in the local language
            is: identifier in 4370..4382 or identifier in [4396, 4398, 6400]

  # The stop of a whole alert. A step adds whether it asks for an indication.
  stop-request:
    ies:
      List-of-TAIs:
        included: may
        checks:
          value:
            says: The stop names all the TAIs of the alert
            is: List-of-TAIs == if(has(alert.List-of-TAIs), alert.List-of-TAIs, alert.area)
      Warning-Area-List:
        included: may
        checks:
          value:
            says: The stop names the whole area of the alert
            is: area == alert.area
      Send-Stop-Warning-Indication: {included: no}
      Stop-All-Indicator: {included: no}

  # The same where no start-request table has checked the identifier.
  stop-of-running-alert:
    extends: stop-request
    ies:
      Message-Identifier:
        checks:
          iteration:
            says: The identifier is one of the iteration's
            if: known(iteration.identifier)
            is: identifier in iteration.identifier

  # A start that changes a running alert under its old reference.
  same-alert-again:
    ies:
      Data-Coding-Scheme: {same-as: start}
      Warning-Message-Content: {same-as: start}
      Concurrent-Warning-Message-Indicator: {same-as: start}
