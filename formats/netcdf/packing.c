#include "formats/netcdf/packing.h"

#include "formats/netcdf/attribute.h"
#include "libcore/base/memory.h"

#include <math.h>
#include <strings.h>

/* What a value that was never written reads as. In a byte that is too likely to be data. */
static double default_fill(nc_type type)
{
    switch (type) {
    case NC_SHORT:
        return NC_FILL_SHORT;
    case NC_USHORT:
        return NC_FILL_USHORT;
    case NC_INT:
        return NC_FILL_INT;
    case NC_UINT:
        return NC_FILL_UINT;
    case NC_INT64:
        return (double)NC_FILL_INT64;
    case NC_UINT64:
        return (double)NC_FILL_UINT64;
    default:
        return NC_FILL_DOUBLE; /* the same number as NC_FILL_FLOAT */
    }
}

/* Some writers give a mark another type than its variable, or write it as text, which no number equals. */
static void add_marks(Packing *packing, Dataset *dataset, int variable, nc_type type, const char *name)
{
    size_t count = 0;
    nc_type own = NC_NAT;
    if (nc_inq_att(dataset->id, variable, name, &own, &count) != NC_NOERR || own == NC_CHAR ||
        own >= NC_STRING)
        return;
    double *mark = packing->mark + packing->marks;
    if (!dataset_check(dataset,
                       count > (size_t)(MAX_MARKS - packing->marks)
                           ? NC_EINVAL
                           : nc_get_att_double(dataset->id, variable, name, mark),
                       name))
        return;
    for (size_t n = 0; n < count; n++)
        if (!isnan(mark[n]))
            packing->mark[packing->marks++] = type == NC_FLOAT ? (float)mark[n] : mark[n];
}

static double find_wrap(Dataset *dataset, int variable, nc_type type)
{
    OWNED char *text = NULL;
    attribute_text(dataset, variable, "_Unsigned", &text);
    if (!text || strcasecmp(text, "true") != 0)
        return 0;
    return type == NC_BYTE ? 0x1p8 : type == NC_SHORT ? 0x1p16 : type == NC_INT ? 0x1p32 : 0;
}

Packing packing_read(Dataset *dataset, int variable)
{
    nc_type type = NC_NAT;
    nc_inq_vartype(dataset->id, variable, &type);
    Packing packing = {.scale = 1, .wrap = find_wrap(dataset, variable, type)};
    if (dataset_has_attribute(dataset, variable, "scale_factor"))
        attribute_number(dataset, variable, "scale_factor", &packing.scale);
    if (dataset_has_attribute(dataset, variable, "add_offset"))
        attribute_number(dataset, variable, "add_offset", &packing.offset);
    if (dataset_has_attribute(dataset, variable, "_FillValue"))
        add_marks(&packing, dataset, variable, type, "_FillValue");
    else if (packing.wrap == 0)
        packing.mark[packing.marks++] = default_fill(type);
    add_marks(&packing, dataset, variable, type, "missing_value");
    return packing;
}

bool unpack(double *values, size_t count, const Packing *packing)
{
    /* Most variables have one mark and no wrap, and take only the last pass. */
    for (size_t n = 0; (packing->marks > 1 || packing->wrap != 0) && n < count; n++) {
        for (int m = 0; m < packing->marks; m++)
            values[n] = values[n] == packing->mark[m] ? NAN : values[n];
        values[n] += values[n] < 0 ? packing->wrap : 0;
    }
    double mark = packing->marks ? packing->mark[0] : NAN;
    double scale = packing->scale, offset = packing->offset, poison = 0;
#pragma omp simd reduction(+ : poison)
    for (size_t n = 0; n < count; n++) {
        values[n] = values[n] == mark ? NAN : values[n] * scale + offset;
        poison += 0 * values[n];
    }
    return poison == 0;
}
