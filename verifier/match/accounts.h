/* Gives every message its account, once it is known which runs count. */
#pragma once

#include "match/match.h"
#include "match/part.h"

typedef struct SbcAccounts SbcAccounts;

/* `flow` is NULL with no case: each alert is then a run. */
SbcAccounts *sbc_accounts_new(SbcArena *arena, const SbcTrace *trace, const SbcFlowRules *flow,
                              SbcPart part);

/* Enters a run that counts: one that is not set aside. */
void sbc_accounts_add_run(SbcAccounts *accounts, const SbcMatch *match);

/* Accounts for the other messages. It returns an SbcAccount for each position, in the arena. */
const uint8_t *sbc_accounts_close(SbcAccounts *accounts);
