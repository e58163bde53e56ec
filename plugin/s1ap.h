/* S1AP frames: their eNB, and their links to and from SBc-AP. The stock tree has their IEs. */
#pragma once

#include "fields.h"

/* Adds what is known of each S1AP message among the marks. */
void sbc_s1ap_add_messages(const SbcDissection *dissection, proto_tree *tree);

/* Adds the links from a message of SBc-AP to its twins. */
void sbc_s1ap_add_links(const SbcDissection *dissection, proto_tree *tree, const SbcEvent *event);
