/* Decoded values in words, for people. The result may hold any text: escape it where it is shown.
 */
#pragma once

#include "sbcap/pdu.h"

/* One IE's value on one line, such as "0x4030 (PLMN wide, code 3, update 0)". A list gives its
 * count and at most `most_items` items; a faulty IE gives the reason. */
void sbc_describe_ie(GString *out, const SbcPdu *pdu, const SbcIe *ie, size_t most_items);

/* The same for any value inside an IE. */
void sbc_describe_value(GString *out, const SbcValue *value, size_t most_items);

/* The gist of a message, without its name: "4370/0x4030, 3 cells, every 60 s until stopped". */
void sbc_describe_pdu(GString *out, const SbcPdu *pdu);
