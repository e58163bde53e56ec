templates:
  never-answered:
    takes: {request: ~, response: ~, indication: Write-Replace-Warning-Indication}
    flow:
      - step: unanswered
        says: The MME never replies to the $request, nor to a repeat of it
        silence: [$response, $indication]
        about: $request
        for: ever
        else: stimulus
    manual: [cbc-reports]
