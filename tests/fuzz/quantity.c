/* Quantities, units, whole numbers and formulas. */
#include "formats/text/quantity.h"

#include "libcore/formula/formula.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    OWNED char *text = strndup((const char *)data, size);
    Quantity quantity;
    for (Measure measure = NUMBER; measure <= SHARE; measure++)
        if (passed(quantity_parse(&quantity, text, measure)) && !isfinite(quantity.value))
            abort();
    if (passed(unit_parse(&quantity, text, DENSITY)) && !(quantity.value > 0))
        abort();
    /* What an option accepts as a positive density, a header accepts with the same value. */
    Quantity one;
    if (passed(quantity_parse(&quantity, text, DENSITY)) && quantity.value > 0 &&
        (!passed(unit_parse(&one, text, DENSITY)) || one.value != quantity.value))
        abort();
    double converted;
    if (passed(quantity_convert(&converted, text, "V/m", 1e-6)) && !isfinite(converted))
        abort();
    int whole = 0;
    if (passed(integer_parse(&whole, text, -5, 1000)) && (whole < -5 || whole > 1000))
        abort();
    passed(formula_check(text, NULL));
    return 0;
}
