/* Whether anybody will look at the plugin's part of a tree. */
#pragma once

#include "compat.h"

void sbc_demand_register(int protocol);

/* The tree may be NULL. */
bool sbc_tree_is_wanted(proto_tree *tree);
