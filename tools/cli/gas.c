#include "tools/cli/gas.h"

#include "tools/cli/options.h"

#include <ctype.h>
#include <stdlib.h>

static void add_atoms(Gas *gas, int element, double atoms)
{
    int n = 0;
    while (n < gas->count && gas->element[n] != element)
        n++;
    gas->count = max_int(gas->count, n + 1);
    gas->element[n] = element;
    gas->atoms[n] += atoms;
}

static Status add_molecule(Gas *gas, const char *formula, double share)
{
    const char *next = formula;
    do {
        REQUIRE(isupper((unsigned char)*next), "'%s' should be a molecule, like He, N2 or CO2", formula);
        char symbol[3] = {*next++}, *end = NULL;
        if (islower((unsigned char)*next))
            symbol[1] = *next++;
        int element = 0;
        TRY(element_find(&element, symbol));
        long atoms = isdigit((unsigned char)*next) ? strtol(next, &end, 10) : 1;
        REQUIRE(atoms >= 1 && atoms <= 1000, "'%s' should have 1 to 1000 atoms of %s", formula, symbol);
        next = end ? end : next;
        add_atoms(gas, element, share * (double)atoms);
    } while (*next);
    return STATUS_OK;
}

Status gas_parse(Gas *gas, const char *text)
{
    enum { MOST_PARTS = 16 };
    Word parts[MOST_PARTS];
    int count = split(parts, MOST_PARTS, text, ',');
    REQUIRE(count > 0, "it takes 1 to %d kinds of molecule", MOST_PARTS);
    *gas = (Gas){0};
    double total = 0;
    for (int n = 0; n < count; n++) {
        Word pair[2];
        Quantity share = {.value = 1};
        int words = split(pair, 2, parts[n], ':');
        REQUIRE(words == 2 || (words == 1 && count == 1), "'%s' should be MOLECULE:SHARE, like N2:1%%",
                parts[n]);
        if (words == 2)
            TRY(quantity_parse(&share, pair[1], SHARE));
        REQUIRE(share.value > 0, "the share of %s must be above 0", pair[0]);
        TRY(add_molecule(gas, pair[0], share.value));
        total += share.value;
    }
    REQUIRE(fabs(total - 1) < 1e-3, "the shares add up to %g%%, and not to 100%%", 100 * total);
    return STATUS_OK;
}
