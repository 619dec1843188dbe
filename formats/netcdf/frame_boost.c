/* What a boosted state has beyond any other: its link to the laboratory, the particles that wait, and the
 * half-collected frames. */
#include "formats/netcdf/frame_parts.h"

#include "formats/netcdf/attribute.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/particles/event.h"
#include "libcore/step/boost.h"

#include <limits.h>

static const char boost_name[] = "boosted_frame", records_name[] = "boosted_records";

static void describe_laboratory(Dataset *dataset, int id, Laboratory *laboratory)
{
    Axis *z = &laboratory->z;
    attribute_number(dataset, id, "first_time", &laboratory->first_time);
    attribute_counter(dataset, id, "laboratory_step", &laboratory->step);
    attribute_number(dataset, id, "laboratory_time_step", &laboratory->dt);
    attribute_number(dataset, id, "laboratory_window_lead", &laboratory->window_lead);
    attribute_integer(dataset, id, "laboratory_cells", &z->cells, 1, MAX_AXIS_CELLS);
    attribute_number(dataset, id, "laboratory_spacing", &z->spacing);
    attribute_number(dataset, id, "laboratory_origin", &z->origin);
    attribute_counter(dataset, id, "laboratory_shift", &z->shift);
    attribute_integer(dataset, id, "laboratory_layer_low", &z->layer[LOW], MIN_LAYER, 2 * MAX_LAYER);
    attribute_integer(dataset, id, "laboratory_layer_high", &z->layer[HIGH], MIN_LAYER, 2 * MAX_LAYER);
}

static Status check_laboratory(const State *state)
{
    const Laboratory *laboratory = &state->laboratory;
    const Axis *z = &state->grid.axis[Z];
    REQUIRE(z->boost.gamma >= least_boost && z->boost.gamma <= highest_boost && z->layer[LOW] &&
                z->layer[HIGH],
            "it needs a gamma from %g to %g, and absorbing ends along z", least_boost, highest_boost);
    double length = z->cells * z->spacing,
           clock = laboratory->first_time + (double)state->step * state->stepping.dt;
    double front = axis_position(&laboratory->z, laboratory->z.cells);
    REQUIRE(fabs(clock - state->time) < state->stepping.dt && z->boost.lead >= 0 &&
                fabs(SPEED_OF_LIGHT * (z->boost.start - laboratory->first_time) -
                     boost_speed(z->boost) * front) < length,
            "its times do not belong to this state");
    Grid grid = state->grid;
    grid.axis[Z] = laboratory->z;
    TRY(grid_check(&grid));
    REQUIRE(fabs(laboratory->z.spacing * boost_dilation(z->boost) / z->spacing - 1) < 1e-9 &&
                state->stepping.dt > 0 && laboratory->dt >= state->stepping.dt &&
                fabs(laboratory->window_lead) <= 1 && laboratory->step >= 0 && laboratory->step <= INT_MAX,
            "the laboratory's grid and time step do not belong to this state");
    return STATUS_OK;
}

void transfer_boost(Dataset *dataset, State *state, Pass pass)
{
    Boost *boost = &state->grid.axis[Z].boost;
    Variable variable = {
        .type = NC_DOUBLE, .scale = 1, .description = "gamma of the frame that this state is in"};
    name_print(dataset, variable.name, "%s", boost_name);
    bool is_there = pass == READ ? stored_version(dataset) >= BOOST_VERSION && state->view == VIEW_NONE &&
                                       dataset_has_variable(dataset, boost_name)
                                 : boost->gamma > 0;
    if (!is_there || !variable_bind(dataset, &variable))
        return;
    if (pass != DEFINE)
        variable_transfer(dataset, &variable, NULL, NULL, &boost->gamma);
    if (pass == WRITE)
        return;
    attribute_number(dataset, variable.id, "start_time", &boost->start);
    if (pass == READ ? dataset_has_attribute(dataset, variable.id, "lead") : boost->lead > 0) {
        attribute_number(dataset, variable.id, "lead", &boost->lead);
        attribute_number(dataset, variable.id, "trapped_momentum", &boost->trapped);
    }
    describe_laboratory(dataset, variable.id, &state->laboratory);
    if (pass == READ && !dataset->status.error)
        dataset_keep(dataset, status_within(boost_name, check_laboratory(state)));
}

void transfer_waiting(Dataset *dataset, Species *species, const State *state, Pass pass)
{
    Variable variable = {
        .type = NC_DOUBLE, .scale = 1, .description = "particles that have yet to enter the boosted frame"};
    name_print(dataset, variable.name, "%s_waiting", species->name);
    variable_add_dimension(dataset, &variable, variable.name, "_particle", (size_t)species->waiting_count);
    variable_add_dimension(dataset, &variable, "event", "_value", EVENT_VALUES);
    bool is_there = pass == READ
                        ? grid_is_boosted(&state->grid) && dataset_has_variable(dataset, variable.name)
                        : species->waiting_count;
    if (!is_there || !variable_bind(dataset, &variable) || pass == DEFINE)
        return;
    if (pass == READ && dataset_keep(dataset, ALLOCATE(species->waiting, variable.length[0])))
        species->waiting_count = (int)fmin((double)variable.length[0], INT_MAX);
    if (!variable_transfer(dataset, &variable, NULL, NULL, (double *)species->waiting))
        return;
    for (int n = 0; pass == READ && n < species->waiting_count; n++)
        if (!event_is_sound(&species->waiting[n], species->element, &state->grid) ||
            species->waiting[n].time < state->time)
            dataset_keep(dataset, failure("%s[%d] cannot enter this box", variable.name, n));
}

/* After an error the state may have gone back, and what was recorded since then does not belong to it. */
static bool is_stored(const Record *record, const State *state)
{
    return record->value[RECORD_STEP] <= (double)state->step;
}

Status collection_measure(Collection *collection, const State *state)
{
    SCOPED(record_free) Record record = {0};
    double values = 0;
    for (int n = 0; n < collection->count; n++)
        for (Chain chain = collection->underway[n].records; chain.records;) {
            TRY(spool_pop(&record, &collection->spool, &chain));
            values += is_stored(&record, state) ? (double)record.count : 0;
        }
    collection->stored_values = (size_t)grid_sum(&state->grid, values);
    return STATUS_OK;
}

/* A chain leads backwards, so the variable is filled from its end. The other ranks only keep rank 0 company.
 */
static Status write_records(Dataset *dataset, const Variable *variable, const Collection *collection,
                            const State *state)
{
    SCOPED(record_free) Record record = {0};
    size_t start = collection->stored_values;
    for (int n = collection->count - 1; n >= 0; n--) {
        Chain chain = collection->underway[n].records;
        for (int left = (int)comm_reduce(dataset->comm, chain.records, MAXIMUM); left > 0; left--) {
            if (chain.records)
                TRY(spool_pop(&record, &collection->spool, &chain));
            size_t count = record.count && is_stored(&record, state) ? record.count : 0;
            start -= count;
            variable_transfer(dataset, variable, count ? &start : &(size_t){0}, &count, record.value);
        }
    }
    return STATUS_OK;
}

static Status read_records(Dataset *dataset, const Variable *variable, Collection *collection)
{
    SCOPED(record_free) Record record = {0};
    for (size_t start = 0, total = variable->length[0]; start < total; start += record.count) {
        double head[RECORD_HEAD], *values = NULL;
        if (!variable_transfer(dataset, variable, &start, &(size_t){RECORD_HEAD}, head))
            return STATUS_OK;
        int64_t latest = collection->count ? collection->underway[collection->count - 1].frame : -1;
        REQUIRE(head[RECORD_LENGTH] >= RECORD_HEAD && head[RECORD_LENGTH] <= (double)(total - start) &&
                    head[RECORD_FRAME] >= fmax(0, (double)latest) && head[RECORD_FRAME] <= INT_MAX,
                "%s[%zu] does not begin a record", records_name, start);
        if ((int64_t)head[RECORD_FRAME] > latest)
            TRY(collection_begin(collection, (int64_t)head[RECORD_FRAME]));
        record.count = 0;
        TRY(record_extend(&record, (size_t)head[RECORD_LENGTH], &values));
        if (variable_transfer(dataset, variable, &start, &record.count, values) &&
            comm_is_root(dataset->comm))
            TRY(spool_append(&collection->spool, &collection->underway[collection->count - 1].records,
                             &record));
    }
    return STATUS_OK;
}

static void describe_collection(Dataset *dataset, Collection *collection, int species_count)
{
    int id = NC_GLOBAL;
    nc_inq_varid(dataset->id, boost_name, &id);
    attribute_counter(dataset, id, "first_frame", &collection->origin);
    attribute_counter(dataset, id, "next_frame", &collection->next);
    if (collection->origin < 0 || collection->next < collection->origin || collection->next > INT_MAX)
        dataset_keep(dataset, failure("%s:first_frame or :next_frame is out of range", boost_name));
    double signature[MAX_SIGNATURE];
    attribute_numbers(dataset, id, "record_layout", signature,
                      layout_signature(signature, &collection->layout, species_count));
    layout_from_signature(&collection->layout, signature, species_count);
}

void transfer_collection(Dataset *dataset, Collection *collection, const State *state, Pass pass)
{
    if (!grid_is_boosted(&state->grid) || dataset->status.error)
        return;
    if (pass != WRITE)
        describe_collection(dataset, collection, state->species_count);
    Variable variable = {
        .type = NC_DOUBLE, .scale = 1, .description = "half-collected frames of the laboratory"};
    name_print(dataset, variable.name, "%s", records_name);
    variable_add_dimension(dataset, &variable, records_name, "_value", collection->stored_values);
    bool is_there =
        pass == READ ? dataset_has_variable(dataset, records_name) : collection->stored_values > 0;
    if (is_there && variable_bind(dataset, &variable) && pass != DEFINE)
        dataset_keep(dataset, pass == READ ? read_records(dataset, &variable, collection)
                                           : write_records(dataset, &variable, collection, state));
}
