/* A scratch folder for the tests of files. It is the working folder while they run. */
#pragma once

#include "settings/settings.h"
#include "unit.h"

int scratch_enter(void **state);
int scratch_leave(void **state);

void scratch_write(const char *name, const char *content);

/* Holds the settings to their line of text, in which the defaults of gs and timeout are left out.
 */
void assert_settings(const SbcSettings *settings, const char *expected);

void assert_message(const char *message, const char *expected_part);
