/* Whether memory will suffice. Linux grants more than it has, and kills a program that then uses it. */
#pragma once

#include "libcore/base/status.h"

/* Fails unless there is room for so many more bytes, for each of the ranks on this machine. Their number is 0
 * for a program that runs alone. The message starts with what needs the memory. */
PRINTF_LIKE(3) Status memory_require(int local_ranks, double bytes, const char *format, ...);
