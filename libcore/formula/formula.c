#include "libcore/formula/formula.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/formula/syntax.h"

#include <muParserDLL.h>
#include <string.h>

enum { MAX_NAMES = 96 };

static const char *const coordinates[] = {"x", "y", "z", "t"};

/* muparser's own, and the words that formula_translate rewrites. */
static const char *const built_in[] = {
    "r",     "if",    "sin", "cos", "tan", "asin",  "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh",
    "acosh", "atanh", "exp", "ln",  "log", "log10", "log2", "sqrt", "abs",   "sign", "rint", "min",  "max"};

static double negation(double value)
{
    return isnan(value) ? value : value == 0;
}

static double heaviside(double value)
{
    return isnan(value) ? value : value > 0 ? 1 : value < 0 ? 0 : 0.5;
}

static double sech(double value)
{
    return 1 / cosh(value);
}

/* It has the sign of the period, so that a pattern goes on through zero. */
static double modulo(double value, double period)
{
    double rest = fmod(value, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

static const struct {
    const char *name;
    muFun1_t of_one;
    muFun2_t of_two;
} functions[] = {{"erf", erf, NULL},      {"erfc", erfc, NULL},           {"floor", floor, NULL},
                 {"ceil", ceil, NULL},    {"round", round, NULL},         {"sech", sech, NULL},
                 {"not", negation, NULL}, {"heaviside", heaviside, NULL}, {"pow", NULL, pow},
                 {"hypot", NULL, hypot},  {"mod", NULL, modulo},          {"fmod", NULL, fmod}};

static Status explain_error(void *parser, const char *text, const char *const *names)
{
    /* Its token can be all the rest of the text, and version 2.3.3 prints that into 2048 bytes. */
    size_t length = strlen(text), place = (size_t)mupGetErrorPos(parser);
    REQUIRE(length < 1500, "it cannot be read at '%.40s'", text + (place < length ? place : length - 40));
    const char *token = mupGetErrorToken(parser);
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    OWNED char *word = NULL;
    TRY(text_print(&word, "%.*s", (int)strspn(token, letters), token));
    int index;
    if (*word && !strchr("0123456789", *word))
        TRY(name_find(&index, "name", word, names));
    return failure("%s%s", mupGetErrorMsg(parser), *word ? " (a product needs its *, as in 2*pi)" : "");
}

static Status compile(Formula *formula, const char *text, double wavelength, const char *const *extra)
{
    OWNED char *translated = NULL;
    TRY(formula_translate(&translated, text, extra));
    void *parser = formula->parser = mupCreate(muBASETYPE_FLOAT);

    const char *names[MAX_NAMES] = {0};
    int count = 0;
    for (; count < FORMULA_EXTRA || (extra && extra[count - FORMULA_EXTRA]); count++) {
        names[count] = count < FORMULA_EXTRA ? coordinates[count] : extra[count - FORMULA_EXTRA];
        mupDefineVar(parser, names[count], &formula->value[count]);
    }
    mupClearConst(parser); /* its own _pi has only 13 digits */
    mupDefineConst(parser, names[count++] = "pi", M_PI);
    mupDefineConst(parser, names[count++] = "c", SPEED_OF_LIGHT);
    for (const FormulaUnit *unit = formula_units; unit->name; unit++)
        mupDefineConst(parser, names[count++] = unit->name, unit->value ? unit->value : wavelength);
    for (int i = 0; i < LENGTH(functions); i++) {
        if (functions[i].of_one)
            mupDefineFun1(parser, names[count++] = functions[i].name, functions[i].of_one, true);
        else
            mupDefineFun2(parser, names[count++] = functions[i].name, functions[i].of_two, true);
    }
    memcpy(names + count, built_in, sizeof built_in);

    mupSetExpr(parser, translated);
    mupEval(parser);
    if (mupError(parser))
        return explain_error(parser, translated, names);
    for (int i = mupGetExprVarNum(parser) - 1; i >= 0; i--) {
        const char *name;
        double *variable;
        mupGetExprVar(parser, (unsigned)i, &name, &variable);
        formula->used[variable - formula->value] = true;
    }
    return STATUS_OK;
}

Status formula_create(Formula *formula, const char *text, double wavelength, const char *const *extra)
{
    *formula = (Formula){0};
    OWNED char *context = NULL;
    TRY(text_print(&context, "formula '%.200s'", text));
    return status_within(context, compile(formula, text, wavelength, extra));
}

void formula_free(Formula *formula)
{
    if (formula->parser)
        mupRelease(formula->parser);
    formula->parser = NULL;
}

Status formula_check(const char *text, const char *const *extra)
{
    SCOPED(formula_free) Formula formula = {0};
    return formula_create(&formula, text, 1, extra);
}

Status formula_evaluate(double *result, const Formula *formula)
{
    const double *at = formula->value;
    *result = mupEval(formula->parser);
    REQUIRE(isfinite(*result), "the formula is %s at x = %g m, y = %g m, z = %g m",
            isnan(*result) ? "not a number" : "infinite", at[FORMULA_X], at[FORMULA_Y], at[FORMULA_Z]);
    return STATUS_OK;
}
