#include "formats/netcdf/variable.h"

#include "formats/netcdf/attribute.h"
#include "libcore/base/memory.h"

#include <math.h>

void variable_add_dimension(Dataset *dataset, Variable *variable, const char *stem, const char *suffix,
                            size_t length)
{
    name_print(dataset, variable->dimension[variable->rank], "%s%s", stem, suffix);
    variable->length[variable->rank++] = length;
}

static void define(Dataset *dataset, Variable *variable)
{
    int dimension[3];
    for (int d = 0; d < variable->rank; d++)
        if (nc_inq_dimid(dataset->id, variable->dimension[d], &dimension[d]) != NC_NOERR &&
            !dataset_check(
                dataset, nc_def_dim(dataset->id, variable->dimension[d], variable->length[d], &dimension[d]),
                variable->dimension[d]))
            return;
    dataset_check(
        dataset,
        nc_def_var(dataset->id, variable->name, variable->type, variable->rank, dimension, &variable->id),
        variable->name);
    attribute_label(dataset, variable->id, "long_name", variable->description);
    if (variable->units)
        attribute_label(dataset, variable->id, "units", variable->units);
    if (variable->scale != 1)
        attribute_number(dataset, variable->id, "scale_factor", &variable->scale);
}

static Status check_shape(const Dataset *dataset, Variable *variable)
{
    int rank = -1, dimension[3];
    nc_inq_varndims(dataset->id, variable->id, &rank);
    REQUIRE(rank == variable->rank, "%s has %d dimensions, and should have %d", variable->name, rank,
            variable->rank);
    nc_inq_vardimid(dataset->id, variable->id, dimension);
    for (int d = 0; d < rank; d++) {
        Name name = "";
        size_t length = 0;
        int wanted = -1;
        nc_inq_dim(dataset->id, dimension[d], name, &length);
        nc_inq_dimid(dataset->id, variable->dimension[d], &wanted);
        REQUIRE(dimension[d] == wanted, "%s has the dimension %s where %s belongs", variable->name, name,
                variable->dimension[d]);
        if (!variable->length[d])
            variable->length[d] = length;
        REQUIRE(length == variable->length[d], "%s has %zu points along %s, and the grid needs %zu",
                variable->name, length, name, variable->length[d]);
    }
    return STATUS_OK;
}

static Packing find_packing(Dataset *dataset, const Variable *variable)
{
    Packing packing = packing_read(dataset, variable->id);
    packing.scale /= variable->scale;
    packing.offset /= variable->scale;
    /* Much of a state is zero, and a writer that marks that as missing has lost nothing. */
    for (int m = 0; m < packing.marks; m++)
        packing.mark[m] = packing.mark[m] == 0 ? NAN : packing.mark[m];
    return packing;
}

bool variable_bind(Dataset *dataset, Variable *variable)
{
    if (dataset->status.error)
        return false;
    bool exists = nc_inq_varid(dataset->id, variable->name, &variable->id) == NC_NOERR;
    if (dataset->defining && exists) /* netCDF takes some different spellings of an accent for the same */
        dataset_keep(dataset, failure("two variables would be called %s; give a species another name",
                                      variable->name));
    else if (dataset->defining)
        define(dataset, variable);
    else if (!exists)
        dataset_keep(dataset, failure("the variable %s is missing", variable->name));
    else if (dataset_keep(dataset, check_shape(dataset, variable)) && !dataset->writing) {
        dataset->claimed[variable->id] = true;
        variable->packing = find_packing(dataset, variable);
    }
    return !dataset->status.error;
}

bool variable_transfer(Dataset *dataset, const Variable *variable, const size_t *start, const size_t *count,
                       double *values)
{
    if (dataset->status.error)
        return false;
    if (!start) {
        static const size_t zeros[3] = {0};
        start = zeros;
        count = dataset->writing && !comm_is_root(dataset->comm) ? zeros : variable->length;
    }
    size_t total = 1;
    for (int d = 0; d < variable->rank && d < LENGTH(variable->length); d++)
        total *= count[d];
    if (dataset->writing) {
        for (size_t i = 0; i < total; i++)
            values[i] += 0.0;
        return dataset_transfer(dataset, variable->id, variable->name, start, count, values, AS_DOUBLE);
    }
    if (!dataset_transfer(dataset, variable->id, variable->name, start, count, values, AS_DOUBLE))
        return false;
    return dataset_keep(dataset, unpack(values, total, &variable->packing)
                                     ? STATUS_OK
                                     : failure("%s holds a value that is not finite, or is marked as missing",
                                               variable->name));
}
