/* The elements, and what it takes to strip them. */
#pragma once

#include "libcore/particles/species.h"

/* The lists go by the charge of the ion that loses the electron. */
typedef struct {
    const char *symbol;
    double mass;           /* u */
    const char *subshell;  /* s, p or d */
    const double *binding; /* eV */
} ChemicalElement;

/* By the atomic number, from 1 to HEAVIEST_ELEMENT. */
const ChemicalElement *element_of(int number);

/* Fails if the symbol is not among them. */
Status element_find(int *number, const char *symbol);
