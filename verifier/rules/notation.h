/* How reports write the numbers of rules: with a unit, a name or in hexadecimal. */
#pragma once

#include "rules/expr.h"

#include <glib.h>

/* The name of a value in a notation that has names, or NULL. */
const char *sbc_number_name(unsigned value, SbcNotation notation);

void sbc_number_append(GString *out, double number, SbcNotation notation);

/* Appends a set of numbers, with runs as "4371-4372". */
void sbc_numbers_append(GString *out, SbcNumbers numbers, SbcNotation notation);
