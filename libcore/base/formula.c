#include "libcore/base/formula.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <muParserDLL.h>
#include <string.h>

enum { MAX_LENGTH = 4000, MAX_NESTING = 100, MAX_NAMES = 64 };

static const char *const coordinates[] = {"x", "y", "z", "t"};
static const char *const functions[] = {"sin",  "cos",  "tan",  "asin", "acos", "atan", "atan2",
                                        "sinh", "cosh", "tanh", "exp",  "ln",   "log",  "log10",
                                        "log2", "sqrt", "abs",  "sign", "rint", "min",  "max"};

/* muparser accepts these, and means something else by them than a physicist does. */
static Status refuse_traps(const char *text)
{
    REQUIRE(strlen(text) <= MAX_LENGTH, "it is longer than %d characters", MAX_LENGTH);
    bool compared[MAX_NESTING + 1] = {false};
    int depth = 0;
    for (const char *c = text; *c; c++) {
        bool two_letters = strchr("<>=!", *c) && c[1] == '=';
        if (*c == '(') {
            REQUIRE(++depth <= MAX_NESTING, "it has more than %d nested brackets", MAX_NESTING);
            compared[depth] = false;
        } else if (*c == ')') {
            REQUIRE(--depth >= 0, "a ')' has no '('");
        } else if (two_letters || *c == '<' || *c == '>') {
            REQUIRE(!compared[depth], "comparisons cannot be chained; write a<x && x<b");
            compared[depth] = true;
            c += two_letters;
        } else if (strchr("&|?:,", *c)) {
            REQUIRE(*c != ',' || depth > 0, "a comma stands outside a function; write decimals with a point");
            compared[depth] = false;
        } else {
            REQUIRE(*c != '=', "'=' would assign; compare with '=='");
        }
    }
    return STATUS_OK;
}

/* muparser takes no blank between a function and its bracket. */
static void close_up_calls(char *text)
{
    char *kept = text;
    for (const char *c = text; *c; c++)
        if (*c != ' ' || c[strspn(c, " ")] != '(')
            *kept++ = *c;
    *kept = '\0';
}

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
    return failure("%s%s", mupGetErrorMsg(parser), *word ? " (a product needs its *, as in 5*um)" : "");
}

static Status compile(Formula *formula, const char *text, double wavelength, const char *const *extra)
{
    TRY(refuse_traps(text));
    void *parser = formula->parser = mupCreate(muBASETYPE_FLOAT);
    const struct {
        const char *name;
        double value;
    } constants[] = {{"pi", M_PI}, {"c", SPEED_OF_LIGHT}, {"um", 1e-6},
                     {"nm", 1e-9}, {"fs", 1e-15},         {"lambda", wavelength}};

    const char *names[MAX_NAMES] = {0};
    int count = 0;
    for (; count < FORMULA_EXTRA || (extra && extra[count - FORMULA_EXTRA]); count++) {
        names[count] = count < FORMULA_EXTRA ? coordinates[count] : extra[count - FORMULA_EXTRA];
        mupDefineVar(parser, names[count], &formula->value[count]);
    }
    mupClearConst(parser); /* its own _pi has only 13 digits */
    for (int i = 0; i < LENGTH(constants); i++)
        mupDefineConst(parser, names[count++] = constants[i].name, constants[i].value);
    memcpy(names + count, functions, sizeof functions);

    OWNED char *closed = NULL;
    TRY(text_print(&closed, "%s", text));
    close_up_calls(closed);
    mupSetExpr(parser, closed);
    mupEval(parser);
    if (mupError(parser))
        return explain_error(parser, closed, names);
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
