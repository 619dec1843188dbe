/* Whether memory will suffice. Linux grants more than it has, and kills a program that then uses it. */
#pragma once

#include "libcore/base/team.h"

/* Fails unless there is room for so many more bytes, on each rank if there is a team. The message starts with
 * what needs them. */
PRINTF_LIKE(3) Status headroom_require(const Team *team, double bytes, const char *format, ...);
