# The iterations that cases share. A name gives the EU-Alert term, then the WEA term.
iteration-tables:
  local-types:
    rows:
      - {type: 1, name: level 1 / presidential, identifier: 4370}
      - {type: 2, name: level 2 / extreme, identifier: 4371-4372}
      - {type: 3, name: level 3 / severe, identifier: 4373-4378}
      - {type: 4, name: amber, identifier: 4379}
      - {type: 5, name: monthly test, identifier: 4380}
      - {type: 6, name: exercise, identifier: 4381}
      - {type: 7, name: operator, identifier: 4382}
      - {type: 8, name: level 4 / public safety, identifier: 4396}
      - {type: 9, name: state or local test, identifier: 4398}
      - {type: 10, name: EU-Info, identifier: 6400}

  additional-types:
    rows:
      - {type: 1, name: level 1 / presidential (additional), identifier: 4383}
      - {type: 2, name: level 2 / extreme (additional), identifier: 4384-4385}
      - {type: 3, name: level 3 / severe (additional), identifier: 4386-4391}
      - {type: 4, name: amber (additional), identifier: 4392}
      - {type: 5, name: monthly test (additional), identifier: 4393}
      - {type: 6, name: exercise (additional), identifier: 4394}
      - {type: 7, name: operator (additional), identifier: 4395}
      - {type: 8, name: level 4 / public safety (additional), identifier: 4397}
      - {type: 9, name: state or local test (additional), identifier: 4399}

  types-in-either-language:
    rows:
      - {type: 1, name: level 1 / presidential, identifier: [4370, 4383]}
      - {type: 2, name: level 2 / extreme, identifier: [4371-4372, 4384-4385]}
      - {type: 3, name: level 3 / severe, identifier: [4373-4378, 4386-4391]}
      - {type: 4, name: amber, identifier: [4379, 4392]}
      - {type: 5, name: monthly test, identifier: [4380, 4393]}
      - {type: 6, name: exercise, identifier: [4381, 4394]}
      - {type: 7, name: operator, identifier: [4382, 4395]}
      - {type: 8, name: level 4 / public safety, identifier: [4396, 4397]}
      - {type: 9, name: state or local test, identifier: [4398, 4399]}
      - {type: 10, name: EU-Info, identifier: 6400}

  types-with-two-languages: {table: local-types, only: 1-9}

  # The specification asks for 1, 4 and 15 pages, but a country may cap the length.
  short: {rows: [{name: short, pages: 1}]}
  long: {rows: [{name: long, pages: 2-4}]}
  very-long: {rows: [{name: very long, pages: 5-15}]}

  local-types-and-lengths:
    concat:
      - product: [local-types, short]
      - product: [local-types, long]
      - product: [{table: local-types, only: [1-4, 8, 10]}, very-long]

  additional-types-and-lengths:
    concat:
      - product: [additional-types, short]
      - product: [additional-types, long]
      - product: [{table: additional-types, only: [1-4, 8]}, very-long]
