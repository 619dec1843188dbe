#include "formats/netcdf/attribute.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <math.h>
#include <string.h>

/* Records a fault under the name that ncdump gives the attribute. */
static bool keep(Dataset *dataset, int variable, const char *name, Status status)
{
    if (!status.error)
        return !dataset->status.error;
    Name owner = "";
    if (variable != NC_GLOBAL)
        nc_inq_varname(dataset->id, variable, owner);
    dataset_keep(dataset, failure("attribute %s:%s: %s", owner, name, status.error));
    status_free(&status);
    return false;
}

static Status from_code(int code)
{
    REQUIRE(code == NC_NOERR, "%s", code == NC_ENOTATT ? "it is missing" : nc_strerror(code));
    return STATUS_OK;
}

static Status get_numbers(const Dataset *dataset, int variable, const char *name, double *values, int count)
{
    size_t length;
    TRY(from_code(nc_inq_attlen(dataset->id, variable, name, &length)));
    REQUIRE(length == (size_t)count, "it should hold %d number%s", count, count == 1 ? "" : "s");
    TRY(from_code(nc_get_att_double(dataset->id, variable, name, values)));
    for (int i = 0; i < count; i++)
        REQUIRE(isfinite(values[i]), "it is not finite");
    return STATUS_OK;
}

static void transfer_numbers(Dataset *dataset, int variable, const char *name, double *values, int count,
                             nc_type type)
{
    if (!dataset->status.error)
        keep(dataset, variable, name,
             dataset->writing
                 ? from_code(nc_put_att_double(dataset->id, variable, name, type, (size_t)count, values))
                 : get_numbers(dataset, variable, name, values, count));
}

void attribute_numbers(Dataset *dataset, int variable, const char *name, double *values, int count)
{
    transfer_numbers(dataset, variable, name, values, count, NC_DOUBLE);
}

void attribute_number(Dataset *dataset, int variable, const char *name, double *value)
{
    attribute_numbers(dataset, variable, name, value, 1);
}

void attribute_list(Dataset *dataset, int variable, const char *name, double **values, int *count)
{
    size_t length;
    if (!dataset->writing && nc_inq_attlen(dataset->id, variable, name, &length) == NC_NOERR &&
        keep(dataset, variable, name, ALLOCATE(*values, length)))
        *count = (int)length;
    if (*count)
        attribute_numbers(dataset, variable, name, *values, *count);
}

static double whole_number(Dataset *dataset, int variable, const char *name, double value, double least,
                           double most, nc_type type)
{
    transfer_numbers(dataset, variable, name, &value, 1, type);
    if (value == floor(value) && value >= least && value <= most)
        return value;
    keep(dataset, variable, name, failure("it must be a whole number from %.0f to %.0f", least, most));
    return least;
}

void attribute_integer(Dataset *dataset, int variable, const char *name, int *value, int least, int most)
{
    *value = (int)whole_number(dataset, variable, name, *value, least, most, NC_INT);
}

void attribute_counter(Dataset *dataset, int variable, const char *name, int64_t *value)
{
    /* As a double, which every flavour of netCDF has. */
    *value = (int64_t)whole_number(dataset, variable, name, (double)*value, 0, 0x1p53, NC_DOUBLE);
}

/* netCDF-4 has a list of strings too, which is read as lines. */
static Status get_strings(const Dataset *dataset, int variable, const char *name, size_t count, char **text)
{
    OWNED char **strings = NULL;
    TRY(ALLOCATE(strings, count));
    TRY(from_code(nc_get_att_string(dataset->id, variable, name, strings)));
    Status status = text_print(text, "%s", "");
    for (size_t i = 0; i < count && !status.error; i++)
        status = text_print(text, "%s%s%s", *text, i ? "\n" : "", strings[i] ? strings[i] : "");
    nc_free_string(count, strings);
    return status;
}

static Status get_text(const Dataset *dataset, int variable, const char *name, char **text)
{
    nc_type type;
    size_t length;
    TRY(from_code(nc_inq_att(dataset->id, variable, name, &type, &length)));
    if (type == NC_STRING)
        return get_strings(dataset, variable, name, length, text);
    REQUIRE(type == NC_CHAR, "it should be text");
    TRY(ALLOCATE(*text, length + 1));
    return from_code(nc_get_att_text(dataset->id, variable, name, *text));
}

void attribute_label(Dataset *dataset, int variable, const char *name, const char *text)
{
    if (dataset->writing && text && !dataset->status.error)
        keep(dataset, variable, name,
             from_code(nc_put_att_text(dataset->id, variable, name, strlen(text), text)));
}

void attribute_text(Dataset *dataset, int variable, const char *name, char **text)
{
    attribute_label(dataset, variable, name, *text);
    if (!dataset->writing && !dataset->status.error && dataset_has_attribute(dataset, variable, name))
        keep(dataset, variable, name, get_text(dataset, variable, name, text));
}

int attribute_choice(Dataset *dataset, int variable, const char *name, int value, const char *const *names)
{
    attribute_label(dataset, variable, name, names[value]);
    if (dataset->writing || dataset->status.error)
        return value;
    OWNED char *text = NULL;
    int found = value;
    if (keep(dataset, variable, name, get_text(dataset, variable, name, &text)))
        keep(dataset, variable, name, name_find(&found, "value", text, names));
    return found < 0 ? value : found;
}

void attribute_flag(Dataset *dataset, int variable, const char *name, bool *value)
{
    static const char *const answers[] = {"no", "yes", NULL};
    *value = attribute_choice(dataset, variable, name, *value, answers);
}
