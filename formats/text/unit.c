#include "formats/text/unit.h"

#include "formats/text/decimal.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/formula/notation.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_POWER = 9, MAX_DEPTH = 4, MAX_TEXT = 200 };

typedef struct {
    const char *symbol, *word; /* the word may have a plural s */
    const char *prefixes;      /* only those in use, so that Mm can be taken for mm */
    double factor;
    Dimension dimension;
    int decade;
} BaseUnit;

static const BaseUnit base_units[] = {
    {"m", "meter", "pnumc", 1, {{1}}, 0},
    {NULL, "metre", "pnumc", 1, {{1}}, 0},
    {NULL, "micron", "", 1, {{1}}, -6},
    {"Å", "angstrom", "", 1, {{1}}, -10},
    {"lambda", NULL, "", 1, {{1}}, 0},
    {"cc", NULL, "", 1, {{3}}, -6},
    {"nc", NULL, "", 1, {{-3}}, 0},
    {"s", "second", "afpnum", 1, {{0, 0, 1}}, 0},
    {"sec", NULL, "afpnum", 1, {{0, 0, 1}}, 0},
    {"min", "minute", "", 60, {{[OF_WALL_TIME] = 1}}, 0},
    {"h", "hour", "", 3600, {{[OF_WALL_TIME] = 1}}, 0},
    {"d", "day", "", 86400, {{[OF_WALL_TIME] = 1}}, 0},
    {"c", NULL, "", SPEED_OF_LIGHT, {{1, 0, -1}}, 0},
    {"kg", NULL, "", 1, {{0, 1}}, 0},
    {"u", "amu", "", ATOMIC_MASS, {{0, 1}}, 0},
    {"me", NULL, "", ELECTRON_MASS, {{0, 1}}, 0},
    {"mp", NULL, "", PROTON_MASS, {{0, 1}}, 0},
    {"J", "joule", "pnumkM", 1, {{2, 1, -2}}, 0},
    {"eV", NULL, "mkMGT", ELEMENTARY_CHARGE, {{2, 1, -2}}, 0},
    {"W", "watt", "pmkMGTP", 1, {{2, 1, -3}}, 0},
    {"C", "coulomb", "fpnum", 1, {{0, 0, 0, 1}}, 0},
    {"A", "ampere", "mkM", 1, {{0, 0, -1, 1}}, 0},
    {"V", "volt", "pmkMGTP", 1, {{2, 1, -2, -1}}, 0},
    {"T", "tesla", "mkM", 1, {{0, 1, -1, -1}}, 0},
    {"K", "kelvin", "", 1, {{[OF_TEMPERATURE] = 1}}, 0},
    {"rad", "radian", "um", 1, {{[OF_ANGLE] = 1}}, 0},
    {"deg", "degree", "", M_PI / 180, {{[OF_ANGLE] = 1}}, 0},
    {"%", "percent", "", 1, {{0}}, -2},
};

static const struct {
    const char *symbol, *word;
    int decade;
} prefixes[] = {{"", "", 0},       {"a", "atto", -18}, {"f", "femto", -15}, {"p", "pico", -12},
                {"n", "nano", -9}, {"u", "micro", -6}, {"m", "milli", -3},  {"c", "centi", -2},
                {"k", "kilo", 3},  {"M", "mega", 6},   {"G", "giga", 9},    {"T", "tera", 12},
                {"P", "peta", 15}};

static const Unit one = {.factor = 1, .divisor = 1};

bool dimension_equals(Dimension a, Dimension b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

Status unit_plain(char **plain, const char *text)
{
    static const char *const latex[][2] = {{"$", ""},        {"\\mu ", "u"},  {"\\mu", "u"},
                                           {"\\times", "*"}, {"\\cdot", "*"}, {"\\mathrm", ""},
                                           {"\\text", ""},   {"\\rm", ""},    {"\\lambda", "lambda"},
                                           {"\\,", " "},     {"{", "("},      {"}", ")"}};
    static const char *const names[][2] = {
        {"n_crit", "nc"}, {"ncrit", "nc"}, {"n_cr", "nc"},      {"n_c", "nc"},       {"m_e", "me"},
        {"m_p", "mp"},    {"#/", "/"},     {"particles/", "/"}, {"electrons/", "/"}, {"_", " "}};
    TRY(notation_plain(plain, text));
    if (!strchr(text, '$') || strchr(text, '$') != strrchr(text, '$')) /* one alone is a shell's variable */
        TRY(notation_replace(plain, latex, LENGTH(latex)));
    return notation_replace(plain, names, LENGTH(names));
}

static bool is_spelt(const char *word, const char *prefix, const char *base, bool any_case, bool plural)
{
    for (const char *const *part = (const char *const[]){prefix, base, NULL}; *part; part++)
        for (const char *c = *part; *c; c++, word++)
            if (any_case ? tolower((unsigned char)*word) != tolower((unsigned char)*c) : *word != *c)
                return false;
    return base && (!*word || (plural && strcasecmp(word, "s") == 0));
}

/* Counts the units that a word may be, of the dimension `only` if that is given, and gives the last. */
static int look_up(Unit *unit, const char *word, bool any_case, const Dimension *only)
{
    int count = 0;
    for (int p = 0; p < LENGTH(prefixes); p++) {
        const char *symbol = prefixes[p].symbol;
        if (*symbol && tolower((unsigned char)*word) != tolower((unsigned char)*symbol) &&
            tolower((unsigned char)*word) != *prefixes[p].word)
            continue;
        for (const BaseUnit *base = base_units; base < base_units + LENGTH(base_units); base++) {
            if ((!is_spelt(word, symbol, base->symbol, any_case, false) &&
                 !is_spelt(word, prefixes[p].word, base->word, true, true)) ||
                !strstr(base->prefixes, symbol) || (only && !dimension_equals(base->dimension, *only)))
                continue;
            *unit = (Unit){base->dimension,
                           base->decade + prefixes[p].decade,
                           base->factor,
                           1,
                           is_spelt("lambda", "", base->symbol, false, false),
                           is_spelt("nc", "", base->symbol, false, false)};
            count++;
        }
    }
    return count;
}

static void multiply(Unit *product, Unit unit, int power)
{
    for (int d = 0; d < DIMENSIONS; d++)
        product->dimension.power[d] += power * unit.dimension.power[d];
    product->decade += power * unit.decade;
    product->wavelengths += power * unit.wavelengths;
    product->critical_densities += power * unit.critical_densities;
    for (int n = 0; n < abs(power); n++) {
        product->factor *= power > 0 ? unit.factor : unit.divisor;
        product->divisor *= power > 0 ? unit.divisor : unit.factor;
    }
}

static Status find_word(Unit *unit, const char *word, const Dimension *wanted)
{
    if ((wanted && look_up(unit, word, false, wanted)) ||
        (wanted && look_up(unit, word, true, wanted) == 1) || look_up(unit, word, false, NULL))
        return STATUS_OK;
    int count = wanted ? look_up(unit, word, true, NULL) : 0;
    REQUIRE(count <= 1, "the unit '%s' could be several; mind its capitals, as in meV and MeV", word);
    if (count)
        return STATUS_OK;
    const char *names[2 * LENGTH(base_units) + 1] = {0};
    for (const BaseUnit *base = base_units; wanted && base < base_units + LENGTH(base_units); base++)
        if (dimension_equals(base->dimension, *wanted)) {
            names[count++] = base->symbol ? base->symbol : base->word;
            names[count++] = base->word ? base->word : base->symbol;
        }
    const char *nearest = name_nearest(word, names);
    return nearest ? failure("unknown unit '%s'; did you mean '%s'?", word, nearest)
                   : failure("unknown unit '%s'", word);
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    for (unsigned char c; (c = (unsigned char)text[length]); length++)
        if (c < 0x80 && c != '%' && !((c | 0x20) >= 'a' && (c | 0x20) <= 'z'))
            break;
    return length;
}

/* Reads ^-3, ^(-3) or -3, if it is there. */
static Status read_power(int *power, const char **text)
{
    const char *start = *text + (**text == '^');
    bool bracketed = start > *text && *start == '(';
    char *end = NULL;
    long value = start[bracketed] == ' ' ? 0 : strtol(start + bracketed, &end, 10);
    *power = 1;
    if (start == *text && (!end || end == start))
        return STATUS_OK;
    REQUIRE(value && labs(value) <= MAX_POWER &&
                (bracketed ? *end == ')' : *end != '.' || word_length(end + 1)),
            "the power in '%s' is not a small whole number", *text);
    *power = (int)value;
    *text = end + bracketed;
    return STATUS_OK;
}

static Status read_product(Unit *product, const char **text, const Dimension *wanted, int depth);

// NOLINTNEXTLINE(misc-no-recursion): brackets nest at most MAX_DEPTH deep
static Status read_factor(Unit *unit, const char **text, const Dimension *wanted, int depth)
{
    size_t length = word_length(*text);
    if (**text == '(' && depth < MAX_DEPTH) {
        ++*text;
        TRY(read_product(unit, text, wanted, depth + 1));
        REQUIRE(**text == ')', "a '(' in the unit has no ')'");
        ++*text;
        return STATUS_OK;
    }
    REQUIRE(length, "the unit cannot be read at '%s'", *text);
    if (strchr("WJ", **text) && strncmp(*text + 1, "cm", 2) == 0) /* Wcm-2 */
        length = 1;
    OWNED char *word = NULL;
    TRY(text_print(&word, "%.*s", (int)length, *text));
    *text += length;
    return find_word(unit, word, wanted);
}

/* A slash divides by the next factor alone, which may be a number, as in lambda/8. */
// NOLINTNEXTLINE(misc-no-recursion)
static Status read_product(Unit *product, const char **text, const Dimension *wanted, int depth)
{
    *product = one;
    *text += strspn(*text, " ");
    if (**text == '1' && strchr("/)", (*text)[1 + strspn(*text + 1, " ")]))
        ++*text;
    for (bool first = true; *(*text += strspn(*text, " ")) && **text != ')'; first = false) {
        bool per = strncasecmp(*text, "per ", 4) == 0, divides = per || **text == '/';
        *text += per ? 4 : divides || **text == '*' || (!first && strchr(".-", **text));
        *text += strspn(*text, " ");
        Unit unit = one;
        int power = 1;
        Decimal number = decimal_scan(*text);
        if (divides && number.digit_count) {
            TRY(decimal_value(&unit.factor, number, 0));
            REQUIRE(!word_length(number.end), "put brackets around what stands after the '/'");
            *text = number.end;
        } else {
            TRY(read_factor(&unit, text, wanted, depth));
            TRY(read_power(&power, text));
        }
        multiply(product, unit, divides ? -power : power);
    }
    return STATUS_OK;
}

Status unit_read(Unit *unit, const char *plain, const Dimension *wanted)
{
    REQUIRE(strlen(plain) <= MAX_TEXT, "the unit is longer than %d characters", MAX_TEXT);
    TRY(read_product(unit, &plain, wanted, 0));
    REQUIRE(!*plain, "a ')' in the unit has no '('");
    return STATUS_OK;
}
