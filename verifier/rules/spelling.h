/* Case ids as people type them. */
#pragma once

#include <stddef.h>

/* A name in lower case, with no separators and no zeros before a number: STOP_08 is stop8. */
char *sbc_case_key(const char *name, size_t length);
