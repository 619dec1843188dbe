#include "formats/text/quantity.h"

#include "formats/text/decimal.h"
#include "formats/text/unit.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *example;
    Dimension dimension;
} measures[] = {
    [NUMBER] = {"a number", "0.5", {{0}}},
    [DISTANCE] = {"a length", "5um", {{1}}},
    [TIME] = {"a time", "30fs", {{0, 0, 1}}},
    [WALL_TIME] = {"a wall time", "12h", {{[OF_WALL_TIME] = 1}}},
    [DISPERSION] = {"a group-delay dispersion", "200fs2", {{0, 0, 2}}},
    [DENSITY] = {"a density", "1e18cm-3", {{-3}}},
    [ENERGY] = {"an energy", "10MeV", {{2, 1, -2}}},
    [PULSE_ENERGY] = {"an energy", "25mJ", {{2, 1, -2}}},
    [TEMPERATURE] = {"a temperature", "100eV", {{2, 1, -2}}},
    [ANGLE] = {"an angle", "45deg", {{[OF_ANGLE] = 1}}},
    [INTENSITY] = {"an intensity", "1e18W/cm2", {{0, 1, -3}}},
    [MASS] = {"a mass", "4u", {{0, 1}}},
    [CHARGE] = {"a charge", "100pC", {{0, 0, 0, 1}}},
    [SHARE] = {"a fraction", "1%", {{0}}},
};

static bool is_unit_of(const Unit *unit, Measure measure)
{
    return dimension_equals(unit->dimension, measures[measure].dimension);
}

static bool is_in_kelvin(const Unit *unit)
{
    return dimension_equals(unit->dimension, (Dimension){{[OF_TEMPERATURE] = 1}});
}

/* By how many lengths a unit is divided, beyond what the measure has; -1 if it does not suit the measure. */
static int count_lengths(const Unit *unit, Measure measure)
{
    static const Dimension emittance = {{1, [OF_ANGLE] = 1}};
    if ((measure == TIME && is_unit_of(unit, DISTANCE)) || (measure == WALL_TIME && is_unit_of(unit, TIME)) ||
        (measure == TEMPERATURE && is_in_kelvin(unit)) ||
        (measure == DISTANCE && dimension_equals(unit->dimension, emittance)))
        return 0;
    Dimension dimension = measures[measure].dimension;
    for (int lengths = 0; lengths <= (measure == PULSE_ENERGY || measure == CHARGE ? 2 : 0); lengths++) {
        if (dimension_equals(unit->dimension, dimension))
            return lengths;
        dimension.power[OF_LENGTH]--;
    }
    return -1;
}

static Status read_unit(Unit *unit, const char *name, Measure measure)
{
    const char *kind = measures[measure].name, *example = measures[measure].example;
    Status status = unit_read(unit, name, &measures[measure].dimension);
    if (status.error && !strchr(status.error, ';')) {
        Status advised = failure("%s; write %s like %s", status.error, kind, example);
        status_free(&status);
        return advised;
    }
    TRY(status);
    if (count_lengths(unit, measure) >= 0 && unit->wavelengths >= 0 && unit->critical_densities >= 0 &&
        unit->wavelengths + unit->critical_densities <= 1)
        return STATUS_OK;
    for (Measure other = DISTANCE; other <= SHARE; other++)
        REQUIRE(other == measure || !is_unit_of(unit, other),
                "'%s' is the unit of %s, and %s is needed, like %s", name, measures[other].name, kind,
                example);
    return failure("'%s' is not the unit of %s; write it like %s", name, kind, example);
}

static Status number_times_unit(double *value, Decimal number, const Unit *unit, const char *text)
{
    TRY(decimal_value(value, number, unit->decade));
    *value = *value * unit->factor / unit->divisor;
    REQUIRE(isfinite(*value), "'%s' is too large", text);
    return STATUS_OK;
}

/* Whether there is more after a number than a divisor, as in 1/3. */
static bool names_unit(const char *rest)
{
    Decimal divisor = decimal_scan(rest + (*rest == '/'));
    return *rest && !(*rest == '/' && divisor.digit_count && !*divisor.end);
}

/* Options and headers both come here. Only a header may leave out the number before any unit. */
static Status read_quantity(Quantity *quantity, const char *text, Measure measure, bool needs_number)
{
    const char *kind = measures[measure].name, *example = measures[measure].example;
    OWNED char *plain = NULL;
    TRY(unit_plain(&plain, text));
    Decimal number = decimal_scan(plain);
    const char *name = number.end;
    bool has_unit = names_unit(name), is_reciprocal = strncmp(name, "1/", 2) == 0;
    REQUIRE(*name != ',', "'%s' has a comma; write decimals with a point, like %s", text, example);
    REQUIRE(has_unit ? measure != NUMBER && (is_reciprocal || !strchr("0123456789.+-", *name))
                     : number.digit_count > 0,
            "'%s' is not %s; write it like %s", text, kind, example);

    Unit unit;
    TRY(read_unit(&unit, name, has_unit ? measure : NUMBER));
    Reference reference = unit.wavelengths          ? IN_WAVELENGTHS
                          : unit.critical_densities ? IN_CRITICAL_DENSITIES
                                                    : IN_SI;
    REQUIRE(number.digit_count || reference != IN_SI || !needs_number,
            "'%s' lacks a number; write it like %s", text, example);
    *quantity = (Quantity){
        .given = true, .reference = reference, .per_length = has_unit ? count_lengths(&unit, measure) : 0};
    if (is_in_kelvin(&unit))
        unit.factor *= BOLTZMANN;
    TRY(number_times_unit(&quantity->value, number, &unit, text));
    REQUIRE(has_unit || measure == NUMBER || measure == SHARE || quantity->value == 0,
            "'%s' needs a unit; write %s like %s", text, kind, example);
    if (measure == TIME && is_unit_of(&unit, DISTANCE))
        quantity->value /= SPEED_OF_LIGHT;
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
    return measure == WALL_TIME && strchr(text, ':') ? parse_clock(quantity, text)
                                                     : read_quantity(quantity, text, measure, true);
}

Status unit_parse(Quantity *one, const char *unit, Measure measure)
{
    TRY(read_quantity(one, unit, measure, false));
    REQUIRE(one->value > 0, "the unit '%s' is not above 0", unit);
    return STATUS_OK;
}

double quantity_si(Quantity quantity, double wavelength)
{
    if (quantity.reference == IN_CRITICAL_DENSITIES)
        return quantity.value * critical_density(wavelength);
    return quantity.value * (quantity.reference == IN_WAVELENGTHS ? wavelength : 1);
}

/* A number, a unit, or both, of any dimension. */
typedef struct {
    bool has_number, has_unit;
    double si;
    Unit unit;
} Amount;

static Status read_amount(Amount *amount, const char *text, const Dimension *wanted)
{
    OWNED char *plain = NULL;
    TRY(unit_plain(&plain, text));
    Decimal number = decimal_scan(plain);
    *amount = (Amount){.has_number = number.digit_count > 0, .has_unit = names_unit(number.end)};
    TRY(unit_read(&amount->unit, number.end, wanted));
    return number_times_unit(&amount->si, number, &amount->unit, text);
}

static bool succeeded(Status status)
{
    bool fine = !status.error;
    status_free(&status);
    return fine;
}

bool is_unit(const char *text)
{
    Amount amount = {0};
    return (succeeded(read_amount(&amount, text, NULL)) && amount.has_unit) || is_unit_for(text, DISTANCE) ||
           is_unit_for(text, DENSITY);
}

bool is_unit_for(const char *text, Measure measure)
{
    return succeeded(unit_parse(&(Quantity){0}, text, measure));
}

static Status convert(double *value, const char *text, const char *unit, double wavelength, bool is_quantity)
{
    Amount target = {.si = 1}, given = {0};
    bool any = !unit || strcmp(unit, "SI") == 0 || strcmp(unit, "(SI)^2") == 0;
    bool known = any || succeeded(read_amount(&target, unit, NULL));
    TRY(read_amount(&given, text, &target.unit.dimension));
    int wavelengths = given.unit.wavelengths - target.unit.wavelengths;
    int densities = given.unit.critical_densities - target.unit.critical_densities;
    REQUIRE(!is_quantity || given.has_number || given.unit.wavelengths || given.unit.critical_densities,
            "'%s' lacks a number", text);
    *value = given.si;
    if (is_quantity && !given.has_unit)
        return STATUS_OK;
    REQUIRE(known && (any || dimension_equals(given.unit.dimension, target.unit.dimension)),
            "'%s' cannot be converted to %s", text,
            *unit && strcmp(unit, "1") != 0 ? unit : "a plain number");
    REQUIRE(wavelength > 0 || (!wavelengths && !densities),
            "'%s' cannot be converted, because lambda and nc are not known here", text);
    *value /= target.si;
    if (wavelengths || densities)
        *value *= pow(wavelength, wavelengths) * pow(critical_density(wavelength), densities);
    REQUIRE(isfinite(*value), "'%s' is too large", text);
    return STATUS_OK;
}

Status quantity_convert(double *value, const char *text, const char *unit, double wavelength)
{
    return convert(value, text, unit, wavelength, true);
}

Status unit_convert(double *factor, const char *unit, const char *target)
{
    return convert(factor, unit, target, 0, false);
}

Status integer_parse(int *value, const char *text, int least, int most)
{
    OWNED char *plain = NULL;
    TRY(unit_plain(&plain, text));
    Decimal number = decimal_scan(plain);
    double parsed = NAN;
    if (number.digit_count && !*number.end)
        TRY(decimal_value(&parsed, number, 0));
    REQUIRE(parsed == floor(parsed) && parsed >= least && parsed <= most,
            "'%s' is not a whole number from %d to %d", text, least, most);
    *value = (int)parsed;
    return STATUS_OK;
}
