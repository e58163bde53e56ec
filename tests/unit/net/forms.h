/* One message in each of the links and tunnels that can be read. */
#pragma once

#include "net/wire.h"

typedef struct {
    const char *name;
    int link_type;
    Wire *frame; /* holds the message "hello" from 192.0.2.1 to 192.0.2.11 */
} Form;

/* An array of Form, which frees its frames. */
GArray *forms_new(void);
