/* A user's formula, on muparser. It sees x, y, z, r and t in SI, pi, c, and units such as um and lambda. */
#pragma once

#include "libcore/base/status.h"

enum { FORMULA_X, FORMULA_Y, FORMULA_Z, FORMULA_T, FORMULA_EXTRA, FORMULA_VARIABLES = 16 };

/* It must stay where it was created, and serve one thread at a time. */
typedef struct {
    void *parser;
    double value[FORMULA_VARIABLES];
    bool used[FORMULA_VARIABLES];
} Formula;

/* `extra` names further variables, from FORMULA_EXTRA on; it ends with NULL, or is NULL. */
Status formula_create(Formula *formula, const char *text, double wavelength, const char *const *extra);
void formula_free(Formula *formula);

/* Whether a formula would compile. */
Status formula_check(const char *text, const char *const *extra);

/* With the variables in `value`. Fails, naming the place, if the result is not finite. */
Status formula_evaluate(double *result, const Formula *formula);
