/* Whether memory will suffice. Linux grants more than it has, and kills a program that then uses it. */
#pragma once

#include "libcore/base/status.h"

/* Fails unless there is room for so many more bytes. The message starts with what needs them. */
PRINTF_LIKE(2) Status headroom_require(double bytes, const char *format, ...);
