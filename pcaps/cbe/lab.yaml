notes: A made-up network and mapping for the two samples that plan.csv names.
network: cells.csv
local_language: en
cap_text: instruction
cap_period: parameter.RepetitionPeriod
