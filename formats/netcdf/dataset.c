#include "formats/netcdf/dataset.h"

#include "libcore/base/memory.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

Status netcdf_start(void)
{
    enum { ENOUGH_BYTES = 24 << 20 };
    static bool started;
    if (started)
        return STATUS_OK;
    char *room = NULL;
    TRY(memory_reserve(&room, ENOUGH_BYTES, 1));
    free(room);
    int code = nc_initialize();
    REQUIRE(code == NC_NOERR, "netCDF cannot start: %s", nc_strerror(code));
    started = true;
    return STATUS_OK;
}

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
    const char *fault = dataset->comm->file_open(&dataset->shared_id, path, dataset->writing);
    REQUIRE(!fault, "%s", fault);
    dataset->is_shared = true;
    return STATUS_OK;
}

Status dataset_unshare(Dataset *dataset)
{
    TRY(dataset_status(dataset));
    const char *fault = dataset->is_shared ? dataset->comm->file_close(dataset->shared_id) : NULL;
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

bool dataset_transfer(Dataset *dataset, int id, const char *name, const size_t *start, const size_t *count,
                      void *values, Element element)
{
    if (dataset->status.error)
        return false;
    if (dataset->is_shared) {
        const char *fault = dataset->comm->file_transfer(dataset->shared_id, id, start, count, values,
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
