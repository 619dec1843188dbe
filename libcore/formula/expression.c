#include "libcore/formula/expression.h"

#include "libcore/base/memory.h"
#include "libcore/formula/syntax.h"

#include <ctype.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

typedef enum { CONSTANT, VARIABLE, CALL, BINARY, CONDITIONAL } Form;

typedef struct Term {
    Form form;
    int operand[3]; /* other terms, or the number of a variable */
    Operation operation;
    const IntervalFunction *function;
    Interval value;
} Term;

typedef struct {
    Expression *expression;
    void *parser;
    const char *next;
    Status status;
} Reader;

/* NOLINTBEGIN(misc-no-recursion): the limit on a formula's length bounds the depth. */
static Interval bounds_of(const Term *terms, int index, const Interval *variable);

/* Most operands are leaves, which need no copy. */
static const Interval *operand_of(Interval *spare, const Term *terms, int index, const Interval *variable)
{
    const Term *term = &terms[index];
    if (term->form == CONSTANT || term->form == VARIABLE)
        return term->form == CONSTANT ? &term->value : &variable[term->operand[0]];
    *spare = bounds_of(terms, index, variable);
    return spare;
}

static Interval bounds_of(const Term *terms, int index, const Interval *variable)
{
    const Term *term = &terms[index];
    Interval spare[3];
    if (term->form == CONSTANT || term->form == VARIABLE)
        return *operand_of(spare, terms, index, variable);
    const Interval *first = operand_of(&spare[0], terms, term->operand[0], variable);
    if (term->form == CALL)
        return interval_apply(term->function, first);
    bool always = first->low > 0 || first->high < 0, never = first->low == 0 && first->high == 0;
    if (term->form == CONDITIONAL && (always || never))
        return bounds_of(terms, term->operand[always ? 1 : 2], variable);
    const Interval *second = operand_of(&spare[1], terms, term->operand[1], variable);
    if (term->form == BINARY)
        return interval_combine(term->operation, first, second);
    return interval_choose(first, second, operand_of(&spare[2], terms, term->operand[2], variable));
}

Interval expression_bounds(const Expression *expression, const Interval variable[FORMULA_EXTRA])
{
    return bounds_of(expression->terms, expression->root, variable);
}

/* Returns its index. After a failure, that of any term will do. */
static int add(Reader *reader, Term term)
{
    Expression *expression = reader->expression;
    if (!reader->status.error)
        reader->status = RESIZE(expression->terms, expression->count + 1);
    if (reader->status.error)
        return 0;
    int index = expression->count++, operands = term.form >= CALL ? (int)term.form - CALL + 1 : 0;
    expression->terms[index] = term;
    bool constant = operands > 0;
    for (int n = 0; n < operands; n++)
        constant &= expression->terms[term.operand[n]].form == CONSTANT;
    const Interval unused[FORMULA_EXTRA] = {0};
    if (constant)
        expression->terms[index] = (Term){CONSTANT, .value = bounds_of(expression->terms, index, unused)};
    return index;
}

static int add_constant(Reader *reader, double value)
{
    return add(reader, (Term){CONSTANT, .value = interval_point(value)});
}

static int add_binary(Reader *reader, Operation operation, int first, int second)
{
    return add(reader, (Term){BINARY, {first, second}, .operation = operation});
}

static int give_up(Reader *reader, const char *where)
{
    status_keep(&reader->status, failure("its bounds cannot be found, at '%.40s'", where));
    reader->next = "";
    return 0;
}

static bool take(Reader *reader, const char *token)
{
    while (isspace((unsigned char)*reader->next))
        reader->next++;
    bool found = strncmp(reader->next, token, strlen(token)) == 0;
    reader->next += found ? strlen(token) : 0;
    return found;
}

static int expect(Reader *reader, const char *token, int term)
{
    return take(reader, token) ? term : give_up(reader, reader->next);
}

static int read_conditional(Reader *reader);

/* After its opening bracket. */
static int read_call(Reader *reader, const char *name)
{
    static const struct {
        const char *name;
        Operation operation;
    } folds[] = {{"min", OP_SMALLER},      {"max", OP_LARGER}, {"atan2", OP_ATAN2},
                 {"pow", OP_POWER},        {"sum", OP_ADD},    {"avg", OP_ADD},
                 {"hypot", OP_HYPOTENUSE}, {"mod", OP_MODULO}, {"fmod", OP_REMAINDER}};
    int term = read_conditional(reader), count = 1;
    const IntervalFunction *function = interval_function(name);
    if (function)
        return add(reader, (Term){CALL, {term}, .function = function});
    if (strcmp(name, "not") == 0)
        return add_binary(reader, OP_EQUAL, term, add_constant(reader, 0));
    if (strcmp(name, "sech") == 0) {
        term = add(reader, (Term){CALL, {term}, .function = interval_function("cosh")});
        return add_binary(reader, OP_POWER, term, add_constant(reader, -1));
    }
    for (int n = 0; n < LENGTH(folds); n++) {
        if (strcmp(name, folds[n].name) != 0)
            continue;
        for (; take(reader, ","); count++)
            term = add_binary(reader, folds[n].operation, term, read_conditional(reader));
        return strcmp(name, "avg") == 0 ? add_binary(reader, OP_DIVIDE, term, add_constant(reader, count))
                                        : term;
    }
    return give_up(reader, name);
}

static int read_name(Reader *reader)
{
    char name[32] = "";
    for (int n = 0; n < LENGTH(name) - 1 && (isalnum((unsigned char)*reader->next) || *reader->next == '_');)
        name[n++] = *reader->next++;
    if (take(reader, "("))
        return expect(reader, ")", read_call(reader, name));
    static const char *const variables[FORMULA_EXTRA] = {"x", "y", "z", "t"};
    for (int n = 0; n < FORMULA_EXTRA; n++)
        if (strcmp(name, variables[n]) == 0)
            return add(reader, (Term){VARIABLE, .operand = {n}});
    for (int n = 0; n < mupGetConstNum(reader->parser); n++) {
        const char *known;
        double value;
        mupGetConst(reader->parser, (unsigned)n, &known, &value);
        if (strcmp(name, known) == 0)
            return add_constant(reader, value);
    }
    return give_up(reader, name);
}

static int read_primary(Reader *reader)
{
    if (take(reader, "("))
        return expect(reader, ")", read_conditional(reader));
    if (!isdigit((unsigned char)*reader->next) && *reader->next != '.')
        return read_name(reader);
    char *end;
    double value = strtod(reader->next, &end);
    reader->next = end;
    return add_constant(reader, value);
}

/* A power binds tighter than a sign, and from the right. */
static int read_signed(Reader *reader)
{
    if (take(reader, "+"))
        return read_signed(reader);
    if (take(reader, "-")) {
        int term = read_signed(reader);
        return add_binary(reader, OP_MULTIPLY, term, add_constant(reader, -1));
    }
    int base = read_primary(reader);
    return take(reader, "^") ? add_binary(reader, OP_POWER, base, read_signed(reader)) : base;
}

static int read_operators(Reader *reader, int precedence)
{
    static const struct {
        const char *token;
        int precedence;
        Operation operation;
    } operators[] = {{"||", 0, OP_EITHER},   {"&&", 1, OP_BOTH},    {"<=", 2, OP_AT_MOST},
                     {">=", 2, OP_AT_LEAST}, {"==", 2, OP_EQUAL},   {"!=", 2, OP_UNEQUAL},
                     {"<", 2, OP_LESS},      {">", 2, OP_GREATER},  {"+", 3, OP_ADD},
                     {"-", 3, OP_SUBTRACT},  {"*", 4, OP_MULTIPLY}, {"/", 4, OP_DIVIDE}};
    int term = read_signed(reader);
    for (int n = 0; n < LENGTH(operators); n++)
        if (operators[n].precedence >= precedence && take(reader, operators[n].token)) {
            term = add_binary(reader, operators[n].operation, term,
                              read_operators(reader, operators[n].precedence + 1));
            n = -1;
        }
    return term;
}

static int read_conditional(Reader *reader)
{
    int condition = read_operators(reader, 0);
    if (!take(reader, "?"))
        return condition;
    int first = expect(reader, ":", read_conditional(reader)), second = read_conditional(reader);
    return add(reader, (Term){CONDITIONAL, .operand = {condition, first, second}});
}
/* NOLINTEND(misc-no-recursion) */

Status expression_create(Expression *expression, const Formula *formula, const char *source)
{
    *expression = (Expression){0};
    OWNED char *text = NULL;
    TRY(formula_translate(&text, source, NULL));
    Reader reader = {expression, formula->parser, text, STATUS_OK};
    expression->root = read_conditional(&reader);
    if (*reader.next)
        give_up(&reader, reader.next);
    return reader.status;
}

void expression_free(Expression *expression)
{
    free(expression->terms);
    *expression = (Expression){0};
}
