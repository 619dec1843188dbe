/* A gas as a laboratory describes it: He:99%,N2:1%. */
#pragma once

#include "libcore/ionisation/elements.h"

typedef struct {
    int count;
    int element[HEAVIEST_ELEMENT];  /* in the order they are first named in */
    double atoms[HEAVIEST_ELEMENT]; /* of each, for a molecule of the mixture */
} Gas;

Status gas_parse(Gas *gas, const char *text);
