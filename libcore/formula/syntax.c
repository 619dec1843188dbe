#include "libcore/formula/syntax.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/formula/notation.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* No character becomes more than MAX_GROWTH others. */
enum { MAX_LENGTH = 4000, MAX_NESTING = 100, MAX_GROWTH = 16 };

const FormulaUnit formula_units[] = {
    {"cm", 1e-2},        {"mm", 1e-3},   {"um", 1e-6}, {"micron", 1e-6}, {"nm", 1e-9},
    {"pm", 1e-12},       {"lambda", 0},  {"ns", 1e-9}, {"ps", 1e-12},    {"fs", 1e-15},
    {"deg", M_PI / 180}, {"mrad", 1e-3}, {0}};

static const char digits[] = "0123456789";
static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

/* The text between a pair of brackets, and the operand of && or || that is being read in it. */
typedef struct {
    bool is_if, is_not;
    int commas;
    bool compared, after_logic;
    int negations;
} Level;

typedef struct {
    const char *from;
    char *start, *to;
    Level level[MAX_NESTING + 1];
    int depth;
    bool has_own_r;
} Translator;

static void emit(Translator *translator, const char *text)
{
    translator->to = stpcpy(translator->to, text);
}

static void copy(Translator *translator, size_t length)
{
    translator->to = mempcpy(translator->to, translator->from, length);
    translator->from += length;
}

static const char *past_blanks(const char *text)
{
    return text + strspn(text, " ");
}

static bool is_word(const char *text, const char *word)
{
    return strspn(text, letters) == strlen(word) && strncmp(text, word, strlen(word)) == 0;
}

/* muparser rounds a constant operand of && or || towards zero, so each is compared with 0 first. */
static void end_operand(Translator *translator, bool before_logic)
{
    Level *level = &translator->level[translator->depth];
    if ((before_logic || level->after_logic) && !level->compared)
        emit(translator, "!=0");
    for (; level->negations; level->negations--)
        emit(translator, ")");
    level->compared = false;
    level->after_logic = before_logic;
}

static void put_logic(Translator *translator, bool both, size_t length)
{
    end_operand(translator, true);
    emit(translator, both ? "&&" : "||");
    translator->from += length;
}

static Status open_bracket(Translator *translator, Level level)
{
    REQUIRE(translator->depth < MAX_NESTING, "it has more than %d nested brackets", MAX_NESTING);
    translator->level[++translator->depth] = level;
    translator->from = past_blanks(translator->from) + 1;
    emit(translator, level.is_if ? "((" : "(");
    return STATUS_OK;
}

static Status close_bracket(Translator *translator)
{
    REQUIRE(translator->depth > 0, "a ')' has no '('");
    end_operand(translator, false);
    const Level *level = &translator->level[translator->depth--];
    REQUIRE(!level->is_if || level->commas == 2, "if takes three arguments, as in if(z<5*um, 0, 1)");
    emit(translator, level->is_if ? "))" : ")");
    const char *next = past_blanks(++translator->from);
    REQUIRE(!level->is_not || !*next || !strchr("+-*/^<>=!", *next),
            "it is unclear how far 'not' reaches; write (not(a))*b or not(a*b)");
    return STATUS_OK;
}

static Status put_comma(Translator *translator)
{
    REQUIRE(translator->depth > 0, "a comma stands outside a function; write decimals with a point");
    end_operand(translator, false);
    Level *level = &translator->level[translator->depth];
    emit(translator, !level->is_if ? "," : level->commas ? "):(" : ")?(");
    level->commas++;
    translator->from++;
    return STATUS_OK;
}

static bool is_exponent(const Translator *translator)
{
    const char *end = translator->to;
    while (end > translator->start && strchr(" +-", end[-1]))
        end--;
    return end > translator->start && end[-1] == '^';
}

/* A number and its unit are one factor, so z/5um is z/(5*um). */
static Status put_number(Translator *translator)
{
    const char *end = translator->from + strspn(translator->from, "0123456789.");
    if (*end == 'e' || *end == 'E') {
        const char *power = end + 1 + (end[1] == '-' || end[1] == '+');
        end = strspn(power, digits) ? power + strspn(power, digits) : end;
    }
    const char *next = past_blanks(end);
    const FormulaUnit *unit = formula_units;
    while (unit->name && !is_word(next, unit->name))
        unit++;
    if (!unit->name) {
        copy(translator, (size_t)(end - translator->from));
        return STATUS_OK;
    }
    next += strlen(unit->name);
    REQUIRE(!is_exponent(translator) && *past_blanks(next) != '^',
            "a power beside a number with a unit is unclear; write (5%s)^2 or 5*%s^2", unit->name,
            unit->name);
    emit(translator, "(");
    copy(translator, (size_t)(end - translator->from));
    translator->to += sprintf(translator->to, "*%s)", unit->name);
    translator->from = next;
    return STATUS_OK;
}

static Status put_word(Translator *translator)
{
    static const char *const modules[] = {"np", "numpy", "math"};
    static const char *const synonyms[][2] = {{"arcsin", "asin"},   {"arccos", "acos"}, {"arctan", "atan"},
                                              {"arctan2", "atan2"}, {"fabs", "abs"},    {"power", "pow"},
                                              {"minimum", "min"},   {"maximum", "max"}};
    const char *word = translator->from;
    size_t length = strspn(word, letters);
    if (is_word(word, "and") || is_word(word, "or")) {
        put_logic(translator, *word == 'a', length);
        return STATUS_OK;
    }
    translator->from += length;
    for (int n = 0; n < LENGTH(modules); n++)
        if (is_word(word, modules[n]) && *translator->from == '.') {
            translator->from++;
            return STATUS_OK;
        }
    bool called = *past_blanks(translator->from) == '(';
    if (is_word(word, "if") || is_word(word, "where")) {
        REQUIRE(called, "write a choice as if(z<5*um, 0, 1) or z<5*um ? 0 : 1");
        return open_bracket(translator, (Level){.is_if = true});
    }
    if (is_word(word, "not")) {
        emit(translator, called ? "not" : "not(");
        translator->level[translator->depth].negations += !called;
        return called ? open_bracket(translator, (Level){.is_not = true}) : STATUS_OK;
    }
    const char *meant = is_word(word, "r") && !translator->has_own_r ? "sqrt(x^2+y^2)" : NULL;
    for (int n = 0; n < LENGTH(synonyms); n++)
        meant = is_word(word, synonyms[n][0]) ? synonyms[n][1] : meant;
    translator->to = meant ? stpcpy(translator->to, meant) : mempcpy(translator->to, word, length);
    /* muparser takes no blank between a function and its bracket. */
    return called ? open_bracket(translator, (Level){0}) : STATUS_OK;
}

static Status put_token(Translator *translator)
{
    const char *c = translator->from;
    Level *level = &translator->level[translator->depth];
    bool two_letters = strchr("<>=!", *c) && c[1] == '=';
    if (strchr(digits, *c) || *c == '.')
        return put_number(translator);
    if (strchr(letters, *c))
        return put_word(translator);
    if (*c == '(')
        return open_bracket(translator, (Level){0});
    if (*c == ')')
        return close_bracket(translator);
    if (*c == ',')
        return put_comma(translator);
    if (*c == '&' || *c == '|') {
        put_logic(translator, *c == '&', 1 + (c[1] == *c));
    } else if (two_letters || *c == '<' || *c == '>') {
        REQUIRE(!level->compared, "comparisons cannot be chained; write a<x && x<b");
        level->compared = true;
        copy(translator, 1 + two_letters);
    } else if (*c == '!') {
        REQUIRE(*past_blanks(++translator->from) == '(', "'!' needs brackets, as in !(z<0)");
        emit(translator, "not");
        return open_bracket(translator, (Level){0});
    } else {
        REQUIRE(*c != '=', "'=' would assign; compare with '=='");
        REQUIRE(*c != '%', "'%%' is not an operator here; write a remainder as mod(a, b)");
        if (*c == '?' || *c == ':')
            end_operand(translator, false);
        copy(translator, 1);
    }
    return STATUS_OK;
}

Status formula_translate(char **translated, const char *text, const char *const *extra)
{
    REQUIRE(strlen(text) <= MAX_LENGTH, "it is longer than %d characters", MAX_LENGTH);
    OWNED char *plain = NULL;
    TRY(notation_plain(&plain, text));
    TRY(ALLOCATE(*translated, MAX_GROWTH * (strlen(plain) + 1)));
    Translator translator = {.from = plain,
                             .start = *translated,
                             .to = *translated,
                             .has_own_r = extra && name_index("r", extra) >= 0};
    while (*translator.from)
        TRY(put_token(&translator));
    REQUIRE(translator.depth == 0, "a '(' has no ')'");
    end_operand(&translator, false);
    return STATUS_OK;
}
