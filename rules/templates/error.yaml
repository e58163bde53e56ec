templates:
  request-rejected:
    takes: {request: ~, indication: ~, verb: ~}
    flow:
      - step: rejected
        says: The MME rejects the $request for one of its IEs
        answers: $request
        missing: stimulus
        stimulus:
          refused: {says: The MME refuses the $request, is: Cause != message-accepted}
        tells: {ie: diagnosed-ie}
        table: rejected
        ies:
          Cause: {included: yes, value: parameter-not-recognised}
          Criticality-Diagnostics:
            checks:
              ie: {says: The item names the iteration's IE, is: diagnosed-ie in iteration.ie}
      - step: no-effect
        says: No indication $verb any cell
        silence: $indication
        about: $request
        where: count(cells) > 0
        for: ever
    manual: [cbc-reports]

  # The MME's message is the step `bad`; the CBC must report the IE that is bad in it.
  cbc-reports-bad-ie:
    takes: {ies: ~, causes: ~}
    flow:
      - step: error
        says: The CBC answers with an Error-Indication
        send: Error-Indication
        from: CBC
        missing: fail
        table: rejected
        ies:
          Cause: {included: yes, in: $causes}
          Criticality-Diagnostics:
            checks:
              ie: {says: The item names the bad IE, is: diagnosed-ie in bad.odd-ies & $ies}
        checks:
          prompt:
            says: The Error-Indication comes within the timeout
            is: time - bad.time <= setting.timeout
            else: warn
    manual: [cbc-reports]

  bad-indication:
    takes: {request: ~, ies: iteration.ie, may_be_refused: no}
    flow:
      - step: bad
        says: The MME sends an indication with a bad IE
        indicates: $request
        pick: one
        shares-start: yes
        missing: stimulus
        stimulus:
          accepted:
            if: $may_be_refused
            says: The MME has accepted the $request
            is: accepted($request)
          bad:
            says: The IE does not decode, names no alert in the capture, or has cells beyond the area
            is: odd-ies overlaps $ies
        exempt: odd-ies & $ies
        tells: {ie: odd-ies & $ies}

  odd-unknown-tais:
    takes: {request: ~, message: ~, requested: ~}
    flow:
      - step: odd
        says: The MME accepts the $request, with an odd list of unknown TAIs
        answers: $request
        stimulus:
          listed: {says: The response lists unknown TAIs, is: has(Unknown-Tracking-Area-List)}
          odd:
            says: The list does not decode, or has a TAI that is invalid or was not requested
            if: not (odd-ies covers ie(Unknown-Tracking-Area-List))
            is: not (Unknown-Tracking-Area-List in $requested)
        exempt: ie(Unknown-Tracking-Area-List)
        ies:
          Cause: {included: yes, value: message-accepted}
      - use: cbc-ignores
        with: {request: $request, message: $message, ie: Unknown-Tracking-Area-List}

  # The MME's message is the step `odd`.
  cbc-ignores:
    takes: {request: ~, message: ~, ie: ~}
    flow:
      - step: no-error
        says: The CBC sends no Error-Indication
        silence: Error-Indication
        from: CBC
        after: odd
        mme: any
        where: not (undecodable(odd.$ie) and Cause == transfer-syntax-error)
      - step: no-syntax-error
        says: The CBC does not report that the IE, whose criticality is ignore, does not decode
        silence: Error-Indication
        from: CBC
        after: odd
        mme: any
        where: undecodable(odd.$ie) and Cause == transfer-syntax-error
        else: warn
      - step: no-repeat
        says: The CBC does not repeat its request
        silence: $message
        about: $request
        after: odd
        mme: any
    manual: [cbc-reports]
