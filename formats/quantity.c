#include "formats/quantity.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* One unit is factor · 10^power in SI. The power is added to the number's own exponent before the text is
 * converted, so 0.8um and 800nm are the same to the last bit. */
typedef struct {
    const char *name;
    Measure measure;
    int power;
    double factor;
    Reference reference;
    int per_length;
} Unit;

#define SI(name, measure, power)          \
    {                                     \
        name, measure, power, 1, IN_SI, 0 \
    }
#define SCALED(name, measure, power, factor)   \
    {                                          \
        name, measure, power, factor, IN_SI, 0 \
    }
#define PER_LENGTH(name, measure, power, lengths) \
    {                                             \
        name, measure, power, 1, IN_SI, lengths   \
    }

// clang-format off
static const Unit units[] = {
    SI("um", DISTANCE, -6), SI("µm", DISTANCE, -6), SI("μm", DISTANCE, -6), SI("nm", DISTANCE, -9), SI("pm", DISTANCE, -12),
    SI("mm", DISTANCE, -3), SI("cm", DISTANCE, -2), SI("m", DISTANCE, 0),
    {"lambda", DISTANCE, 0, 1, IN_WAVELENGTHS, 0}, {"λ", DISTANCE, 0, 1, IN_WAVELENGTHS, 0},
    SI("fs", TIME, -15), SI("as", TIME, -18), SI("ps", TIME, -12), SI("ns", TIME, -9), SI("us", TIME, -6),
    SI("s", TIME, 0), SCALED("min", WALL_TIME, 0, 60), SCALED("h", WALL_TIME, 0, 3600), SCALED("d", WALL_TIME, 0, 86400),
    SI("fs2", DISPERSION, -30), SI("fs^2", DISPERSION, -30), SI("fs²", DISPERSION, -30), SI("ps2", DISPERSION, -24),
    SI("ps^2", DISPERSION, -24), SI("s2", DISPERSION, 0), SI("s^2", DISPERSION, 0),
    SI("cm-3", DENSITY, 6), SI("cm^-3", DENSITY, 6), SI("cm⁻³", DENSITY, 6), SI("/cm3", DENSITY, 6),
    SI("/cm^3", DENSITY, 6), SI("/cc", DENSITY, 6), SI("m-3", DENSITY, 0), SI("m^-3", DENSITY, 0),
    SI("m⁻³", DENSITY, 0), SI("/m3", DENSITY, 0), SI("/m^3", DENSITY, 0),
    {"nc", DENSITY, 0, 1, IN_CRITICAL_DENSITIES, 0},
    SCALED("eV", ENERGY, 0, ELEMENTARY_CHARGE), SCALED("meV", ENERGY, -3, ELEMENTARY_CHARGE),
    SCALED("keV", ENERGY, 3, ELEMENTARY_CHARGE), SCALED("MeV", ENERGY, 6, ELEMENTARY_CHARGE),
    SCALED("GeV", ENERGY, 9, ELEMENTARY_CHARGE), SI("J", ENERGY, 0), SI("kJ", ENERGY, 3), SI("mJ", ENERGY, -3),
    SI("uJ", ENERGY, -6), SI("µJ", ENERGY, -6), SI("μJ", ENERGY, -6), SI("nJ", ENERGY, -9),
    PER_LENGTH("J/m", PULSE_ENERGY, 0, 1), PER_LENGTH("J/cm", PULSE_ENERGY, 2, 1), PER_LENGTH("J/m2", PULSE_ENERGY, 0, 2), PER_LENGTH("J/m^2", PULSE_ENERGY, 0, 2),
    PER_LENGTH("J/cm2", PULSE_ENERGY, 4, 2), PER_LENGTH("J/cm^2", PULSE_ENERGY, 4, 2),
    SCALED("K", TEMPERATURE, 0, BOLTZMANN),
    SCALED("deg", ANGLE, 0, M_PI / 180), SCALED("°", ANGLE, 0, M_PI / 180), SI("rad", ANGLE, 0),
    SI("mrad", ANGLE, -3),
    SI("W/cm2", INTENSITY, 4), SI("W/cm^2", INTENSITY, 4), SI("W/cm²", INTENSITY, 4), SI("W/m2", INTENSITY, 0),
    SI("W/m^2", INTENSITY, 0), SI("W/m²", INTENSITY, 0),
    SCALED("u", MASS, 0, ATOMIC_MASS), SCALED("amu", MASS, 0, ATOMIC_MASS), SCALED("me", MASS, 0, ELECTRON_MASS),
    SCALED("mp", MASS, 0, PROTON_MASS), SI("kg", MASS, 0),
    SI("pC", CHARGE, -12), SI("fC", CHARGE, -15), SI("nC", CHARGE, -9), SI("uC", CHARGE, -6), SI("C", CHARGE, 0),
    PER_LENGTH("C/m", CHARGE, 0, 1), PER_LENGTH("pC/um", CHARGE, -6, 1), PER_LENGTH("C/m2", CHARGE, 0, 2),
    PER_LENGTH("C/m^2", CHARGE, 0, 2),
    SI("%", SHARE, -2),
};
// clang-format on

static const struct {
    const char *name, *example;
} measures[] = {
    [NUMBER] = {"a number", "0.5"},
    [DISTANCE] = {"a length", "5um"},
    [TIME] = {"a time", "30fs"},
    [WALL_TIME] = {"a time on the clock", "12h"},
    [DISPERSION] = {"a group-delay dispersion", "200fs2"},
    [DENSITY] = {"a density", "1e18cm-3"},
    [ENERGY] = {"an energy", "10MeV"},
    [PULSE_ENERGY] = {"an energy", "25mJ"},
    [TEMPERATURE] = {"a temperature", "100eV"},
    [ANGLE] = {"an angle", "45deg"},
    [INTENSITY] = {"an intensity", "1e18W/cm2"},
    [MASS] = {"a mass", "4u"},
    [CHARGE] = {"a charge", "100pC"},
    [SHARE] = {"a share", "1%"},
};

static bool serves(const Unit *unit, Measure measure)
{
    return unit->measure == measure || (unit->measure == DISTANCE && measure == TIME) ||
           (unit->measure == TIME && measure == WALL_TIME) ||
           (unit->measure == ENERGY && (measure == TEMPERATURE || measure == PULSE_ENERGY));
}

static Status find_unit(const Unit **found, const char *name, Measure measure)
{
    const char *names[LENGTH(units) + 1] = {0};
    const Unit *candidates[LENGTH(units)];
    int count = 0, index;
    for (const Unit *unit = units; unit < units + LENGTH(units); unit++) {
        REQUIRE(serves(unit, measure) || strcmp(unit->name, name) != 0,
                "'%s' is the unit of %s, and %s is needed, like %s", name, measures[unit->measure].name,
                measures[measure].name, measures[measure].example);
        if (serves(unit, measure)) {
            candidates[count] = unit;
            names[count++] = unit->name;
        }
    }
    TRY(name_find(&index, "unit", name, names));
    *found = candidates[index];
    return STATUS_OK;
}

/* A decimal number, taken apart. strtod alone would accept nan, inf and hexadecimals too. */
typedef struct {
    bool negative;
    const char *digits, *end;
    int digit_count; /* the point included; 0 if there are none */
    long exponent;
} Decimal;

static Decimal scan_decimal(const char *text)
{
    static const char digits[] = "0123456789";
    text += strspn(text, " ");
    Decimal number = {.negative = *text == '-', .digits = text + (*text == '-' || *text == '+')};
    size_t whole = strspn(number.digits, digits), point = number.digits[whole] == '.';
    size_t fraction = point ? strspn(number.digits + whole + 1, digits) : 0;
    number.digit_count = whole + fraction ? (int)(whole + point + fraction) : 0;
    const char *end = number.digits + number.digit_count;
    if (number.digit_count && (*end == 'e' || *end == 'E')) {
        const char *power = end + 1 + (end[1] == '-' || end[1] == '+');
        if (strspn(power, digits)) {
            number.exponent = (long)fmax(-9999, fmin(9999, (double)strtol(end + 1, NULL, 10)));
            end = power + strspn(power, digits);
        }
    }
    number.end = end + strspn(end, " ");
    return number;
}

static Status decimal_value(double *value, Decimal number, int power)
{
    OWNED char *text = NULL;
    TRY(text_print(&text, "%s%.*s%se%ld", number.negative ? "-" : "", number.digit_count, number.digits,
                   number.digit_count ? "" : "1", number.exponent + power));
    *value = strtod(text, NULL);
    return STATUS_OK;
}

/* Cuts "/8" off the end of a unit, and for a time "/c". */
static Status cut_divisor(double *divisor, char *unit, Measure measure)
{
    for (size_t end = strlen(unit); end > 0 && unit[end - 1] == ' ';)
        unit[--end] = '\0';
    char *slash = strrchr(unit, '/');
    if (!slash)
        return STATUS_OK;
    Decimal number = scan_decimal(slash + 1);
    bool is_number = number.digit_count && !*number.end;
    if (is_number)
        TRY(decimal_value(divisor, number, 0));
    if (is_number || (measure == TIME && strcmp(slash, "/c") == 0))
        *slash = '\0';
    return STATUS_OK;
}

/* [DAYS-]HOURS:MINUTES:SECONDS, as batch systems write it. */
static Status parse_clock(Quantity *quantity, const char *text)
{
    static const double seconds[] = {86400, 3600, 60, 1};
    *quantity = (Quantity){.given = true};
    const char *rest = text;
    for (int n = !strchr(text, '-'); n < LENGTH(seconds); n++) {
        size_t digits = strspn(rest, "0123456789");
        REQUIRE(digits >= 1 && digits <= 6 && rest[digits] == "-::"[n],
                "'%s' should be like 12:00:00 or 2-12:00:00", text);
        quantity->value += seconds[n] * strtod(rest, NULL);
        rest += digits + 1;
    }
    return STATUS_OK;
}

Status quantity_parse(Quantity *quantity, const char *text, Measure measure)
{
    if (measure == WALL_TIME && strchr(text, ':'))
        return parse_clock(quantity, text);
    const char *kind = measures[measure].name, *example = measures[measure].example;
    Decimal number = scan_decimal(text);
    OWNED char *name = NULL;
    double divisor = 1;
    TRY(text_print(&name, "%s", number.end));
    TRY(cut_divisor(&divisor, name, measure));
    REQUIRE(*name != ',', "'%s' has a comma; write decimals with a point, like %s", text, example);
    REQUIRE((*name ? measure != NUMBER && !strchr("0123456789.+-*", *name) : number.digit_count > 0),
            "'%s' is not %s; write it like %s", text, kind, example);

    const Unit *unit = &(Unit){.measure = measure, .factor = 1};
    if (*name)
        TRY(find_unit(&unit, name, measure));
    REQUIRE(number.digit_count || unit->reference != IN_SI, "'%s' lacks a number; write it like %s", text,
            example);
    *quantity = (Quantity){.given = true, .reference = unit->reference, .per_length = unit->per_length};
    TRY(decimal_value(&quantity->value, number, unit->power));
    REQUIRE(*name || measure == NUMBER || measure == SHARE || quantity->value == 0,
            "'%s' needs a unit; write %s like %s", text, kind, example);
    quantity->value = quantity->value * unit->factor / divisor;
    if (measure == TIME && unit->measure == DISTANCE)
        quantity->value /= SPEED_OF_LIGHT;
    REQUIRE(isfinite(quantity->value), "'%s' is too large", text);
    return STATUS_OK;
}

Status unit_parse(Quantity *one, const char *unit, Measure measure)
{
    static const char *const spelt[][2] = {
        {"**", "^"},    {"{", ""},      {"}", ""},         {"meters", "m"},  {"metres", "m"},
        {"meter", "m"}, {"metre", "m"}, {"microns", "um"}, {"micron", "um"}, {"micro", "u"},
        {"milli", "m"}, {"centi", "c"}, {"nano", "n"},     {"³", "3"},       {"⁻", "-"}};
    bool power = strncmp(unit, "10^", 3) == 0, scaled = *unit >= '0' && *unit <= '9' && unit[1] != '/';
    OWNED char *text = NULL;
    TRY(text_print(&text, "%s%s",
                   power    ? "1e"
                   : scaled ? ""
                            : "1",
                   unit + (power ? 3 : strncmp(unit, "1/", 2) == 0)));
    char *to = text;
    for (const char *from = text; *from;) {
        int n = 0;
        while (n < LENGTH(spelt) && strncasecmp(from, spelt[n][0], strlen(spelt[n][0])) != 0)
            n++;
        if (n == LENGTH(spelt)) {
            *to++ = (char)tolower((unsigned char)*from++);
            continue;
        }
        from += strlen(spelt[n][0]);
        to = mempcpy(to, spelt[n][1], strlen(spelt[n][1]));
    }
    *to = '\0';
    TRY(quantity_parse(one, text, measure));
    REQUIRE(one->value > 0, "the unit '%s' is not above 0", unit);
    return STATUS_OK;
}

double quantity_si(Quantity quantity, double wavelength)
{
    if (quantity.reference == IN_CRITICAL_DENSITIES)
        return quantity.value * critical_density(wavelength);
    return quantity.value * (quantity.reference == IN_WAVELENGTHS ? wavelength : 1);
}

Status integer_parse(int *value, const char *text, int least, int most)
{
    Decimal number = scan_decimal(text);
    double parsed = NAN;
    if (number.digit_count && !*number.end)
        TRY(decimal_value(&parsed, number, 0));
    REQUIRE(parsed == floor(parsed) && parsed >= least && parsed <= most,
            "'%s' is not a whole number from %d to %d", text, least, most);
    *value = (int)parsed;
    return STATUS_OK;
}
