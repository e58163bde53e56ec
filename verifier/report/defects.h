/* The failures of a capture with the nodes that they blame, and a campaign's, each once. */
#pragma once

#include "report/report.h"

/* The failures of one check by one node, in one run or in the capture as a whole. */
typedef struct {
    char *node; /* "MME 198.51.100.1", or words that say why none is named */
    char *check_id, *says;
    char *seen; /* of the first: what was expected and what came, or the tester's remark; or "" */
    const SbcCase *test_case;
    uint32_t frame; /* of the first, or 0 */
    unsigned count;
    unsigned run;     /* from 1; 0 for the capture as a whole */
    unsigned capture; /* from 1, once it is in the summary */
    bool is_closed;   /* by a later pass */
} SbcFailure;

/* Arrays of SbcFailure, which own their strings: an empty one, and a subject's, run by run. */
GArray *sbc_failures_new(void);
GArray *sbc_failures_of(const SbcSubject *subject);

/* Copies the failures of the capture with that number. */
void sbc_failures_add(GArray *all, const GArray *failures, unsigned capture);

/* The open failures of one check by one node. */
typedef struct {
    const SbcFailure *first;
    unsigned count;
    GPtrArray *cases; /* of SbcCase, each once */
} SbcDefect;

/* An array of SbcDefect: node by node, the most frequent first. The failures must outlast it. */
GArray *sbc_open_defects(const GArray *failures);

/* "STOP-2, STOP-8", or "no case". The caller frees it. */
char *sbc_defect_cases(const SbcDefect *defect);
