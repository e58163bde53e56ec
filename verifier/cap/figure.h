/* The text of CAP's `polygon` and `circle`. */
#pragma once

#include "base/arena.h"
#include "network/globe.h"

/* A polygon need not be closed. The error says why the text is no such shape. */
bool sbc_cap_polygon(SbcArena *arena, const char *text, SbcFigure *figure, GError **error);
bool sbc_cap_circle(SbcArena *arena, const char *text, SbcFigure *figure, GError **error);
