/* Encodes an S1AP message whose IEs are given as their twins of SBc-AP. Private to scenarios. */
#pragma once

#include "per/envelope.h"

/* An id that SBc-AP does not have is taken for one of S1AP. Mandatory IEs that have no twin are
 * added. NULL if an IE has no twin in S1AP. */
GBytes *sbc_encode_s1ap(const SbcEnvelope *envelope, const SbcMessageSpec *spec,
                        const SbcEncodedIe *fields, size_t count, GError **error);
