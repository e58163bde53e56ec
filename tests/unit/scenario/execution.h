/* Changes to one execution of a case, as a scenario. None knows of any case. */
#pragma once

#include "scenario/scenario.h"

#define SECONDS(count) ((SbcTime)((count) * (double)SBC_SECOND))

/* Longer than any silence that a case demands, and than the time in which a start after a stop is
 * an update. */
#define PAUSE SECONDS(45)

bool is_request(const SbcScenarioMessage *message);

/* When its last message is sent. */
SbcTime last_time(const SbcScenario *execution);

/* The first message of a kind, or NULL. */
const SbcScenarioMessage *first_of(const SbcScenario *execution, SbcKind kind);

/* Adds the nodes, links and messages of `part`, which must outlast `whole`, from that time on.
 * Nodes are known by name; "mme" is "mme1". */
void merge(SbcScenario *whole, const SbcScenario *part, SbcTime from);

/* Each of these makes it the same execution with other alerts, or in another place. Two that are
 * moved by different numbers of steps have no message code, or no cell, in common. */
void move_codes(SbcScenario *execution, unsigned steps);
void move_cells(SbcScenario *execution, unsigned steps);
void move_tais(SbcScenario *execution, unsigned steps);
void move_to_mme(SbcScenario *execution, unsigned number);

/* Gives it the identifiers of an amber alert, which every table has and no sample uses. */
void make_amber(SbcScenario *execution);

/* The starts whose alerts run at that time: of each alert and MME, the latest. */
GArray *running_at(const SbcScenario *execution, SbcTime time);

/* Each of these adds a request and a right MME's replies: a response with that cause and, if it
 * accepts a request that asks for one, an indication. */
void add_start(SbcScenario *execution, SbcScenarioMessage start, SbcTime time, unsigned cause);
void add_stop(SbcScenario *execution, SbcScenarioMessage start, SbcTime time, bool indicate);

/* A cell of the first of the starts restarts, and the CBC reloads those that were given it. */
void add_restart(SbcScenario *execution, const GArray *starts, SbcTime time);

/* The first association ends, to be opened again by its next message. */
void add_abort(SbcScenario *execution, SbcTime time);
