/* A formula as a tree, to be evaluated on intervals. muparser evaluates it only at points. */
#pragma once

#include "libcore/formula/formula.h"
#include "libcore/formula/interval.h"

typedef struct {
    struct Term *terms;
    int count, root;
} Expression;

/* From a formula, and the text that it was compiled from. */
Status expression_create(Expression *expression, const Formula *formula, const char *source);
void expression_free(Expression *expression);

/* With the ranges of x, y, z and t. */
Interval expression_bounds(const Expression *expression, const Interval variable[FORMULA_EXTRA]);
