id: CONCURRENCY-6
title: Start an alert in three languages and stop them one by one
iterations: types-with-two-languages
flow:
  - {use: several-languages, with: {three: yes}}
  - step: one-by-one
    says: The stops follow one another
    if: seen(stopped) and seen(second-stopped) and seen(third-stopped)
    checks:
      answered-first:
        says: Each stop is answered before the next is sent
        is: >-
          (stopped.frame < second-stop.frame or second-stopped.frame < stop.frame)
          and (stopped.frame < third-stop.frame or third-stopped.frame < stop.frame)
          and (second-stopped.frame < third-stop.frame or third-stopped.frame < second-stop.frame)
        else: warn
