#include "formats/dataset.h"

#include "formats/attribute.h"
#include "libcore/base/memory.h"

#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void descriptor_path(Name path, FILE *file)
{
    snprintf(path, sizeof(Name), "/dev/fd/%d", fileno(file));
}

void widen_pipe(FILE *file)
{
#ifdef F_SETPIPE_SZ
    fcntl(fileno(file), F_SETPIPE_SZ, PIPE_BYTES);
#endif
}

void dataset_close(Dataset *dataset)
{
    if (dataset->open)
        nc_close(dataset->id);
    free(dataset->image);
    free(dataset->claimed);
    status_free(&dataset->status);
    *dataset = (Dataset){0};
}

Status dataset_share(Dataset *dataset, const char *path)
{
    /* MPI takes what stands before a colon for the name of a file system. */
    REQUIRE(!strchr(path, ':'), "ranks cannot share a file with ':' in its name");
    const char *fault = dataset->team->file_open(&dataset->shared_id, path, dataset->writing);
    REQUIRE(!fault, "%s", fault);
    dataset->is_shared = true;
    return STATUS_OK;
}

Status dataset_unshare(Dataset *dataset)
{
    TRY(dataset_status(dataset));
    const char *fault = dataset->is_shared ? dataset->team->file_close(dataset->shared_id) : NULL;
    dataset->is_shared = false;
    REQUIRE(!fault, "%s", fault);
    return STATUS_OK;
}

Status dataset_status(Dataset *dataset)
{
    Status status = dataset->status;
    dataset->status = STATUS_OK;
    return status;
}

bool dataset_keep(Dataset *dataset, Status status)
{
    status_keep(&dataset->status, status);
    return !dataset->status.error;
}

bool dataset_check(Dataset *dataset, int code, const char *subject)
{
    return dataset_keep(dataset,
                        code == NC_NOERR ? STATUS_OK : failure("%s: %s", subject, nc_strerror(code)));
}

bool dataset_has_variable(const Dataset *dataset, const char *name)
{
    int id;
    return nc_inq_varid(dataset->id, name, &id) == NC_NOERR;
}

bool dataset_has_attribute(const Dataset *dataset, int variable, const char *name)
{
    return nc_inq_att(dataset->id, variable, name, NULL, NULL) == NC_NOERR;
}

void name_print(Dataset *dataset, Name name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(name, sizeof(Name), format, arguments);
    va_end(arguments);
    dataset_check(dataset, length > NC_MAX_NAME ? NC_EMAXNAME : NC_NOERR, name);
}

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

bool dataset_transfer(Dataset *dataset, int id, const char *name, const size_t *start, const size_t *count,
                      void *values, Element element)
{
    if (dataset->status.error)
        return false;
    if (dataset->is_shared) {
        const char *fault = dataset->team->file_transfer(dataset->shared_id, id, start, count, values,
                                                         element, dataset->writing);
        return dataset_keep(dataset, fault ? failure("%s: %s", name, fault) : STATUS_OK);
    }
    int file = dataset->id, code;
    if (element == AS_DOUBLE)
        code = dataset->writing ? nc_put_vara_double(file, id, start, count, values)
                                : nc_get_vara_double(file, id, start, count, values);
    else if (element == AS_INT64)
        code = dataset->writing ? nc_put_vara_longlong(file, id, start, count, values)
                                : nc_get_vara_longlong(file, id, start, count, values);
    else
        code = dataset->writing ? nc_put_vara(file, id, start, count, values)
                                : nc_get_vara(file, id, start, count, values);
    return dataset_check(dataset, code, name);
}

bool variable_transfer(Dataset *dataset, const Variable *variable, const size_t *start, const size_t *count,
                       double *values)
{
    if (dataset->status.error)
        return false;
    if (!start) {
        static const size_t zeros[3] = {0};
        start = zeros;
        count = dataset->writing && !team_leads(dataset->team) ? zeros : variable->length;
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
