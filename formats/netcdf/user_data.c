#include "formats/netcdf/user_data.h"

#include "formats/netcdf/attribute.h"
#include "formats/netcdf/frame_parts.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_RANK = 8 };

struct UserAttribute {
    Name owner, name; /* no owner: global */
    nc_type type;
    size_t length;
    char *data;
};

typedef struct {
    long long id;
    size_t row;
} Row;

struct UserVariable {
    Name name, dimension[MAX_RANK];
    size_t length[MAX_RANK], type_size;
    int rank;
    nc_type type;
    char *data;
    int species, particle_axis; /* if `rows` is set, that dimension runs over that species */
    Row *rows;                  /* sorted by id */
};

static Status netcdf(int code, const char *subject)
{
    REQUIRE(code == NC_NOERR, "%s: %s", subject, nc_strerror(code));
    return STATUS_OK;
}

static Status size_of_type(size_t *size, const Dataset *dataset, nc_type type, const char *name)
{
    REQUIRE(type < NC_STRING,
            "%s has a type that only netCDF-4 can hold; convert it, or remove it with ncks -x -v", name);
    return netcdf(nc_inq_type(dataset->id, type, NULL, size), name);
}

static Status read_attribute(UserData *user_data, Dataset *dataset, int variable, int number)
{
    UserAttribute found = {0};
    if (variable != NC_GLOBAL)
        nc_inq_varname(dataset->id, variable, found.owner);
    TRY(netcdf(nc_inq_attname(dataset->id, variable, number, found.name), found.owner));
    TRY(netcdf(nc_inq_att(dataset->id, variable, found.name, &found.type, &found.length), found.name));
    /* On expic's variables, these describe numbers that are no longer the ones stored. */
    static const char *const encoding[] = {"scale_factor",  "add_offset", "_FillValue",
                                           "missing_value", "valid_min",  "valid_max",
                                           "valid_range",   "_Unsigned",  NULL};
    if (variable != NC_GLOBAL && dataset->claimed[variable] && name_index(found.name, encoding) >= 0)
        return STATUS_OK;

    TRY(RESIZE(user_data->attributes, user_data->attribute_count + 1));
    UserAttribute *attribute = &user_data->attributes[user_data->attribute_count++];
    *attribute = found;
    if (found.type == NC_STRING) {
        attribute_text(dataset, variable, found.name, &attribute->data);
        attribute->type = NC_CHAR;
        attribute->length = attribute->data ? strlen(attribute->data) : 0;
        return STATUS_OK;
    }
    size_t size = 0;
    TRY(size_of_type(&size, dataset, found.type, found.name));
    TRY(ALLOCATE(attribute->data, found.length * size));
    user_data->bytes += found.length * size;
    return netcdf(nc_get_att(dataset->id, variable, found.name, attribute->data), found.name);
}

static int compare_rows(const void *a, const void *b)
{
    long long first = ((const Row *)a)->id, second = ((const Row *)b)->id;
    return (first > second) - (first < second);
}

static Status tie_to_species(UserVariable *variable, Dataset *dataset, const State *state, int axis)
{
    for (int s = 0; s < state->species_count; s++) {
        Variable id = species_id_variable(dataset, &state->species[s]);
        if (variable->rows || strcmp(id.dimension[0], variable->dimension[axis]) != 0 ||
            !variable_bind(dataset, &id))
            continue;
        OWNED long long *ids = NULL;
        TRY(ALLOCATE(ids, id.length[0]));
        TRY(ALLOCATE(variable->rows, id.length[0]));
        TRY(netcdf(nc_get_var_longlong(dataset->id, id.id, ids), id.name));
        for (size_t row = 0; row < id.length[0]; row++)
            variable->rows[row] = (Row){ids[row], row};
        qsort(variable->rows, id.length[0], sizeof(Row), compare_rows);
        variable->species = s;
        variable->particle_axis = axis;
    }
    return STATUS_OK;
}

/* What would keep a variable from being written must be found before a run, not after it. */
static Status check_writable(const UserVariable *variable, const UserData *user_data, const Dataset *dataset,
                             int id)
{
    for (int d = 0; d < variable->rank; d++) {
        bool fits = variable->length[d] || d == 0;
        for (const UserVariable *other = user_data->variables; other < variable && !variable->length[d];
             other++)
            fits &=
                !other->rank || other->length[0] || strcmp(other->dimension[0], variable->dimension[d]) == 0;
        REQUIRE(fits, "%s is empty along %s, in a way that only netCDF-4 can hold; remove it with ncks -x -v",
                variable->name, variable->dimension[d]);
    }
    nc_type type = variable->type;
    size_t length = 1;
    nc_inq_att(dataset->id, id, "_FillValue", &type, &length);
    REQUIRE(!variable->rows || (type == variable->type && length == 1),
            "%s:_FillValue is for new particles, and should be one value of the variable's type",
            variable->name);
    return STATUS_OK;
}

static Status read_variable(UserData *user_data, Dataset *dataset, const State *state, int id)
{
    TRY(RESIZE(user_data->variables, user_data->variable_count + 1));
    UserVariable *variable = &user_data->variables[user_data->variable_count++];
    *variable = (UserVariable){0};
    TRY(netcdf(nc_inq_var(dataset->id, id, variable->name, &variable->type, &variable->rank, NULL, NULL),
               "a variable"));
    REQUIRE(variable->rank <= MAX_RANK, "%s has more than %d dimensions", variable->name, MAX_RANK);
    TRY(size_of_type(&variable->type_size, dataset, variable->type, variable->name));
    int dimension[MAX_RANK];
    nc_inq_vardimid(dataset->id, id, dimension);
    size_t bytes = variable->type_size;
    for (int d = 0; d < variable->rank; d++) {
        TRY(netcdf(nc_inq_dim(dataset->id, dimension[d], variable->dimension[d], &variable->length[d]),
                   variable->name));
        REQUIRE(!__builtin_mul_overflow(bytes, variable->length[d], &bytes), "%s is too large",
                variable->name);
        TRY(tie_to_species(variable, dataset, state, d));
    }
    TRY(check_writable(variable, user_data, dataset, id));
    TRY(ALLOCATE(variable->data, bytes));
    user_data->bytes += bytes;
    return netcdf(nc_get_var(dataset->id, id, variable->data), variable->name);
}

void user_data_read(UserData *user_data, Dataset *dataset, const State *state)
{
    int variables = 0, groups = 0;
    nc_inq_nvars(dataset->id, &variables);
    if (nc_inq_grps(dataset->id, &groups, NULL) == NC_NOERR && groups)
        dataset_keep(dataset, failure("a state cannot hold netCDF-4 groups; flatten them with ncks -G :"));
    for (int v = NC_GLOBAL; v < variables && !dataset->status.error; v++) {
        if (v != NC_GLOBAL && !dataset->claimed[v])
            dataset_keep(dataset, read_variable(user_data, dataset, state, v));
        int attributes = 0;
        nc_inq_varnatts(dataset->id, v, &attributes);
        for (int n = 0; n < attributes; n++)
            dataset_keep(dataset, read_attribute(user_data, dataset, v, n));
    }
}

static Status define_variable(const UserVariable *variable, Dataset *dataset)
{
    int dimension[MAX_RANK], id;
    for (int d = 0; d < variable->rank; d++) {
        Name name;
        size_t length = variable->length[d];
        name_print(dataset, name, "%s", variable->dimension[d]);
        if (nc_inq_dimid(dataset->id, name, &dimension[d]) == NC_NOERR)
            nc_inq_dimlen(dataset->id, dimension[d], &length);
        /* An axis of the grid may have been refined since. */
        if (length != variable->length[d] && !(variable->rows && d == variable->particle_axis))
            name_print(dataset, name, "%s_%zu", variable->dimension[d], variable->length[d]);
        if (nc_inq_dimid(dataset->id, name, &dimension[d]) != NC_NOERR)
            TRY(netcdf(nc_def_dim(dataset->id, name, variable->length[d], &dimension[d]), name));
    }
    return netcdf(nc_def_var(dataset->id, variable->name, variable->type, variable->rank, dimension, &id),
                  variable->name);
}

void user_data_define(const UserData *user_data, Dataset *dataset)
{
    for (int v = 0; v < user_data->variable_count; v++)
        dataset_keep(dataset, define_variable(&user_data->variables[v], dataset));
    for (int n = 0; n < user_data->attribute_count; n++) {
        const UserAttribute *attribute = &user_data->attributes[n];
        int owner = NC_GLOBAL;
        if ((*attribute->owner && nc_inq_varid(dataset->id, attribute->owner, &owner) != NC_NOERR) ||
            dataset_has_attribute(dataset, owner, attribute->name))
            continue;
        dataset_check(dataset,
                      nc_put_att(dataset->id, owner, attribute->name, attribute->type, attribute->length,
                                 attribute->data),
                      attribute->name);
    }
}

static Status write_by_particle(const UserVariable *variable, Dataset *dataset, int id, const State *state)
{
    const Species *species = &state->species[variable->species];
    size_t before = variable->length[variable->particle_axis], now = (size_t)species_count(species);
    size_t outer = 1, inner = variable->type_size;
    for (int d = 0; d < variable->rank; d++)
        if (d != variable->particle_axis)
            *(d < variable->particle_axis ? &outer : &inner) *= variable->length[d];
    now += species->total == 0 && comm_is_root(dataset->comm);

    OWNED char *data = NULL;
    TRY(ALLOCATE(data, outer * now * inner + variable->type_size));
    TRY(netcdf(nc_inq_var_fill(dataset->id, id, NULL, data), variable->name));
    for (size_t at = variable->type_size; at < outer * now * inner; at += variable->type_size)
        memcpy(data + at, data, variable->type_size);
    size_t row = 0;
    FOR_EACH_PARTICLE(each, species, &state->grid) {
        const Row *old =
            bsearch(&(Row){.id = each.particle.id}, variable->rows, before, sizeof(Row), compare_rows);
        for (size_t n = 0; old && n < outer; n++)
            memcpy(data + (n * now + row) * inner, variable->data + (n * before + old->row) * inner, inner);
        row++;
    }
    size_t start[MAX_RANK] = {0}, count[MAX_RANK];
    memcpy(count, variable->length, sizeof count);
    start[variable->particle_axis] = (size_t)species->earlier;
    count[variable->particle_axis] = now;
    dataset_transfer(dataset, id, variable->name, start, count, data, AS_STORED);
    return STATUS_OK;
}

void user_data_write(const UserData *user_data, Dataset *dataset, const State *state)
{
    for (int v = 0; v < user_data->variable_count; v++) {
        const UserVariable *variable = &user_data->variables[v];
        int id;
        if (!dataset_check(dataset, nc_inq_varid(dataset->id, variable->name, &id), variable->name))
            return;
        static const size_t zeros[MAX_RANK] = {0};
        if (variable->rows)
            dataset_keep(dataset, write_by_particle(variable, dataset, id, state));
        else
            dataset_transfer(dataset, id, variable->name, zeros,
                             comm_is_root(dataset->comm) ? variable->length : zeros, variable->data,
                             AS_STORED);
    }
}

void user_data_drop_variables(UserData *user_data)
{
    while (user_data->variable_count) {
        UserVariable *variable = &user_data->variables[--user_data->variable_count];
        free(variable->data);
        free(variable->rows);
    }
}

void user_data_free(UserData *user_data)
{
    for (int n = 0; n < user_data->attribute_count; n++)
        free(user_data->attributes[n].data);
    user_data_drop_variables(user_data);
    free(user_data->attributes);
    free(user_data->variables);
    *user_data = (UserData){0};
}
