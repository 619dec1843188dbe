/* A decimal number, taken apart. strtod alone would accept nan, inf and hexadecimals too, and not 5x10^18. */
#pragma once

#include "libcore/base/status.h"

typedef struct {
    bool negative;
    const char *digits;
    int digit_count; /* the point included; 0 if there is no number */
    long exponent;
    const char *end; /* past any blanks */
} Decimal;

/* Reads 5e18, 5*10^18, 5x10^18, 10^18 or x10^18 from the start of a text that notation_plain has made. */
Decimal decimal_scan(const char *text);

/* The number times 10^decade, rounded once. Without digits it is ±10^decade. */
Status decimal_value(double *value, Decimal number, int decade);
