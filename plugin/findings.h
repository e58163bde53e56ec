/* Findings: in the tree, as expert items and in the Info column. */
#pragma once

#include "fields.h"

void sbc_findings_register(int protocol);

/* Adds those about the dissection's message, each beneath its IE. The tree may be NULL. */
void sbc_findings_add(SbcDissection *dissection, proto_tree *tree);

/* Says why the message is not judged. */
void sbc_findings_add_error(SbcDissection *dissection, proto_tree *tree, const char *error);

/* The worst finding about the dissection's message that counts against it, or NULL. */
const SbcFinding *sbc_findings_worst(const SbcDissection *dissection);

/* The cases that a note on the message says would fit better, or NULL. */
const char *sbc_findings_other_cases(const SbcDissection *dissection);

/* Such as "FAIL: Serial-Number 0x4130, expected 0x4030". `frame` is where it is to be shown. */
void sbc_finding_append_brief(GString *out, const SbcFinding *finding, uint32_t frame);
