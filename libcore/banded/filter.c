#include "libcore/banded/filter.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <stdio.h>
#include <string.h>

static const char *const filter_names[] = {"none", "binomial", "lowpass-a", "lowpass-b", "lowpass-c", NULL};

enum { WIDEST_WING = 12, WIDEST_PRODUCT = 36 };

/* The weights at ±1, ±2, ... from the table of filters in Majorosi, Hafz and Lécz. */
static const double wings[][WIDEST_WING] = {
    [FILTER_NONE] = {0},
    [FILTER_BINOMIAL] = {0.25},
    [FILTER_LOWPASS_A] = {0.2659328, -0.1250962, 0.0047488, 0.0404772, -0.0284749, 0.0046729, 0.0064292,
                          -0.0061203, 0.0021509},
    [FILTER_LOWPASS_B] = {0.2960557, -0.0638091, -0.0506896, 0.0347840, -0.0000579, -0.0086651, 0.0070747,
                          -0.0024724, -0.0029338, 0.0024339},
    [FILTER_LOWPASS_C] = {0.3074442, 0.0005223, -0.0776277, 0.0057427, 0.0265352, -0.0094575, -0.0073647,
                          0.0081750, 0.0001465, -0.0038714, 0.0017115, -0.0001363},
};

static Stencil filter_stencil(Filter filter)
{
    const double *wing = wings[filter];
    int reach = 0;
    while (reach < WIDEST_WING && wing[reach] != 0)
        reach++;
    Stencil stencil = stencil_centred(2 * reach + 1, false, false);
    /* The published centre has seven digits; this one keeps the charge exactly. */
    stencil.weight[reach] = 1;
    for (int i = 1; i <= reach; i++) {
        stencil.weight[reach - i] = stencil.weight[reach + i] = wing[i - 1];
        stencil.weight[reach] -= 2 * wing[i - 1];
    }
    return stencil;
}

Stencil filters_stencil(Filters filters)
{
    Stencil product = stencil_identity(false);
    for (int n = 0; n < MAX_FILTERS; n++) {
        Stencil factor = filter_stencil(filters.factor[n]);
        product = stencil_product(&product, &factor);
    }
    return product;
}

Status filters_parse(Filters *filters, const char *text)
{
    *filters = (Filters){0};
    OWNED char *copy = NULL;
    TRY(text_print(&copy, "%s", text));
    int count = 0, reach = 0, index;
    for (char *rest = copy; rest;) {
        TRY(name_find(&index, "filter", strsep(&rest, ",*"), filter_names));
        reach += filter_stencil(index).width / 2;
        REQUIRE(count < MAX_FILTERS && reach <= WIDEST_PRODUCT,
                "a product may have %d filters, which together reach %d cells: three low-pass ones",
                MAX_FILTERS, WIDEST_PRODUCT);
        filters->factor[count] = index;
        count += index != FILTER_NONE;
    }
    return STATUS_OK;
}

FiltersName filters_name(Filters filters)
{
    FiltersName name = {"none"};
    for (int n = 0, length = 0; n < MAX_FILTERS && filters.factor[n] != FILTER_NONE; n++)
        length += snprintf(name.text + length, sizeof name.text - (size_t)length, "%s%s", n ? "," : "",
                           filter_names[filters.factor[n]]);
    return name;
}
