templates:
  never-answered:
    takes: {request: ~, response: ~}
    flow:
      - step: unanswered
        says: The MME never answers the $request, nor a repeat of it
        silence: $response
        about: $request
        for: ever
        else: stimulus
    manual: [cbc-reports, broadcast-state]
