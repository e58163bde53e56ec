# The order of the catalogue. Other families follow, by name.
families: [START, STOP, UPDATE, CONCURRENCY, FAILRESTART, ERROR, TIMEOUT]
