#include "formats/netcdf/frame.h"

#include "formats/netcdf/attribute.h"
#include "formats/netcdf/frame_parts.h"
#include "libcore/base/memory.h"
#include "libcore/particles/event.h"
#include "libcore/particles/particle_exchange.h"
#include "libcore/particles/shape.h"
#include "libcore/step/decomposition.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static void transfer_scheme(Dataset *dataset, Scheme *scheme)
{
    OWNED char *filters = NULL;
    attribute_label(dataset, NC_GLOBAL, "filter", filters_name(scheme->filters).text);
    attribute_text(dataset, NC_GLOBAL, "filter", &filters);
    if (!dataset->writing)
        dataset_keep(dataset, status_within("attribute :filter",
                                            filters_parse(&scheme->filters, filters ? filters : "")));
    scheme->continuity =
        attribute_choice(dataset, NC_GLOBAL, "continuity", scheme->continuity, continuity_names);
    attribute_flag(dataset, NC_GLOBAL, "spectral", &scheme->spectral);
    attribute_flag(dataset, NC_GLOBAL, "supersample", &scheme->supersample);
    attribute_integer(dataset, NC_GLOBAL, "shape", &scheme->shape, 0, MAX_SHAPE);
    scheme->compensated =
        attribute_choice(dataset, NC_GLOBAL, "compensate", scheme->compensated, compensated_names);
}

Precision frame_precision(Dataset *dataset, Precision precision)
{
    bool stated = dataset->writing || dataset_has_attribute(dataset, NC_GLOBAL, "precision");
    return stated ? (Precision)attribute_choice(dataset, NC_GLOBAL, "precision", precision, precision_names)
                  : precision;
}

static void transfer_stepping(Dataset *dataset, Stepping *stepping)
{
    attribute_number(dataset, NC_GLOBAL, "time_step", &stepping->dt);
    stepping->method = attribute_choice(dataset, NC_GLOBAL, "propagator", stepping->method, method_names);
    stepping->source = attribute_choice(dataset, NC_GLOBAL, "source_rule", stepping->source, source_names);
    stepping->substeps = stepping_substeps(stepping);
    attribute_integer(dataset, NC_GLOBAL, "substeps", &stepping->substeps, 1, MAX_SUBSTEPS);
    stepping->pusher = attribute_choice(dataset, NC_GLOBAL, "pusher", stepping->pusher, pusher_names);
    stepping->precision = frame_precision(dataset, stepping->precision);
    attribute_number(dataset, NC_GLOBAL, "window_speed", &stepping->window_speed);
    attribute_number(dataset, NC_GLOBAL, "window_lead", &stepping->window_lead);
    if (stepping->dt < 0)
        dataset_keep(dataset, failure("attribute :time_step is negative"));
    if (stepping->window_speed < 0 || stepping->window_speed > 1 || fabs(stepping->window_lead) > 1)
        dataset_keep(dataset, failure("attribute :window_speed or :window_lead is out of range"));
}

static void transfer_pulses(Dataset *dataset, State *state)
{
    static const char *const names[PULSE_FACTS] = {"pulse_wavelength", "pulse_a0",    "pulse_waist",
                                                   "pulse_duration",   "pulse_focus", "pulse_energy"};
    for (int n = 0; n < PULSE_FACTS; n++) {
        int count = dataset->writing ? state->pulse_count : 0;
        attribute_list(dataset, NC_GLOBAL, names[n], &state->pulse[n], &count);
        state->pulse_count = n ? min_int(state->pulse_count, count) : count;
    }
}

static int oldest_version(const State *state)
{
    FOR_EACH_SPECIES(species, state)
        if (species->element)
            return IONISATION_VERSION;
    FOR_EACH_SPECIES(species, state)
        if (species->density.data && state->view != VIEW_SLICED)
            return BOOST_VERSION;
    if (grid_is_boosted(&state->grid))
        return BOOST_VERSION;
    if (grid_is_cylindrical(&state->grid))
        return 4;
    int version = max_int(state->view == VIEW_SLICED ? 2 : 1, antennas_format_version(state));
    for (int s = 0; s < state->species_count; s++)
        version = max_int(version, recipe_format_version(&state->species[s].recipe));
    return version;
}

int stored_version(Dataset *dataset)
{
    int version = 1;
    attribute_integer(dataset, NC_GLOBAL, "format_version", &version, 1, INT_MAX);
    return version;
}

static void transfer_globals(Dataset *dataset, Frame *frame)
{
    State *state = &frame->state;
    int version = oldest_version(state);
    attribute_integer(dataset, NC_GLOBAL, "format_version", &version, 1, INT_MAX);
    if (version > FORMAT_VERSION)
        dataset_keep(dataset, failure("format_version is %d, and this expic reads up to %d; use a newer one",
                                      version, FORMAT_VERSION));
    attribute_text(dataset, NC_GLOBAL, "history", &frame->history);
    state->view = attribute_choice(dataset, NC_GLOBAL, "view", state->view, view_names);
    if (state->view == VIEW_SLICED)
        state->slice.precision =
            attribute_choice(dataset, NC_GLOBAL, "slice_precision", state->slice.precision, precision_names);
    attribute_number(dataset, NC_GLOBAL, "wavelength", &state->grid.wavelength);
    attribute_number(dataset, NC_GLOBAL, "laser_wavelength", &state->laser_wavelength);
    transfer_pulses(dataset, state);
    transfer_scheme(dataset, &state->operators.scheme);
    transfer_stepping(dataset, &state->stepping);
    for (int c = 0; c < COMPONENTS; c++) {
        Name name;
        name_print(dataset, name, "external_%s", component_names[c]);
        attribute_text(dataset, NC_GLOBAL, name, &state->external[c]);
    }
}

static void transfer_clock(Dataset *dataset, State *state, Pass pass)
{
    Variable time = {
        .name = "time", .type = NC_DOUBLE, .scale = 1, .units = "s", .description = "time of the fields"};
    Variable step = {.name = "step", .type = NC_INT, .scale = 1, .description = "steps taken"};
    double steps = (double)state->step;
    if (!variable_bind(dataset, &time) || !variable_bind(dataset, &step) || pass == DEFINE)
        return;
    variable_transfer(dataset, &time, NULL, NULL, &state->time);
    variable_transfer(dataset, &step, NULL, NULL, &steps);
    if (dataset_keep(dataset, steps >= 0 && steps <= INT_MAX ? STATUS_OK : failure("step is out of range")))
        state->step = (int64_t)steps;
}

static Status read_frame(Frame *frame, Dataset *dataset, bool takes_boosted)
{
    *frame = (Frame){0};
    State *state = &frame->state;
    REQUIRE(dataset_has_attribute(dataset, NC_GLOBAL, "format_version"),
            "this netCDF file is not an expic state: it has no format_version");
    transfer_globals(dataset, frame);
    transfer_clock(dataset, state, READ);
    transfer_axes(dataset, state, READ);
    transfer_boost(dataset, state, READ);
    TRY(dataset_status(dataset));
    REQUIRE(takes_boosted || !grid_is_boosted(&state->grid),
            "this is the checkpoint of a boosted run, which only pic-step and pic-info take; look at the "
            "frames that "
            "pic-step writes from it");
    TRY(scheme_check(&state->operators.scheme, &state->grid));
    if (state->view != VIEW_SLICED) {
        check_components(dataset, state);
        TRY(dataset_status(dataset));
        TRY(state_check_size(&state->grid, dataset->comm));
    }
    transfer_matrices(dataset, state, READ);
    TRY(dataset_status(dataset));
    TRY(state_decompose(state, dataset->comm));
    TRY(state_allocate(state));
    if (dataset->shared_path)
        TRY(dataset_share(dataset, dataset->shared_path));
    transfer_fields(dataset, state, READ);
    transfer_antennas(dataset, state, READ);
    species_read_all(dataset, state);
    transfer_collection(dataset, &frame->collection, state, READ);
    TRY(dataset_unshare(dataset));
    user_data_read(&frame->user_data, dataset, state);
    return dataset_status(dataset);
}

Status frame_read(Frame *frame, Dataset *dataset)
{
    return read_frame(frame, dataset, false);
}

Status frame_read_any(Frame *frame, Dataset *dataset)
{
    return read_frame(frame, dataset, true);
}

static void write_parts(Dataset *dataset, Frame *frame, Pass pass)
{
    State *state = &frame->state;
    transfer_clock(dataset, state, pass);
    transfer_axes(dataset, state, pass);
    transfer_boost(dataset, state, pass);
    transfer_fields(dataset, state, pass);
    transfer_antennas(dataset, state, pass);
    species_write_all(dataset, state, pass);
    transfer_matrices(dataset, state, pass);
    transfer_collection(dataset, &frame->collection, state, pass);
}

static void define(Dataset *dataset, void *content)
{
    Frame *frame = content;
    transfer_globals(dataset, frame);
    write_parts(dataset, frame, DEFINE);
    user_data_define(&frame->user_data, dataset);
}

static void fill(Dataset *dataset, void *content)
{
    Frame *frame = content;
    write_parts(dataset, frame, WRITE);
    user_data_write(&frame->user_data, dataset, &frame->state);
}

/* A little more than the frame's size. */
static size_t size_bound(const Frame *frame)
{
    const State *state = &frame->state;
    size_t values = field_points(&state->background) + frame->collection.stored_values;
    for (int a = 0; a < AXES; a++) {
        values += 2 * (size_t)(state_nodes(state).count[a] + 4 * MAX_LAYER) +
                  field_points(&state->pml.static_field[a]);
        for (int c = 0; c < COMPONENTS; c++)
            values += field_points(&state->pml.memory[c][a]) + (a == 0 ? field_points(&state->field[c]) : 0);
        for (int kind = 0; kind < OPERATOR_KINDS; kind++)
            values += (size_t)banded_entries(&state->operators.matrix[kind][a]);
    }
    int id_and_cells = 1 + stores_cells(&state->grid, X) + stores_cells(&state->grid, Y);
    FOR_EACH_SPECIES(species, state)
        values += (size_t)(species_columns(species) + id_and_cells) * (size_t)species_count(species) +
                  field_points(&species->density) + map_points(&species->recipe.map) +
                  EVENT_VALUES * (size_t)species->waiting_count;
    for (int n = 0; n < state->antenna_count; n++)
        FOR_EACH_PATTERN(c, &state->grid)
    values += field_points(&state->antennas[n].term[c]);
    const size_t header = 1 << 16;
    return sizeof(double) * values + frame->user_data.bytes + header;
}

Status frame_write(Frame *frame, Output *output)
{
    for (int s = 0; s < frame->state.species_count; s++)
        TRY(species_count_globally(&frame->state.species[s], &frame->state.grid));
    if (grid_is_boosted(&frame->state.grid))
        TRY(collection_measure(&frame->collection, &frame->state));
    return output_dataset(output, &(Writer){define, fill, frame, size_bound(frame)});
}

Status frame_write_cut(const Frame *frame, const Cut *cut, Output *output)
{
    SCOPED(state_free) State slice = {0};
    TRY(slice_create(&slice, &frame->state, cut));
    return frame_write_view(frame, &slice, output);
}

Status frame_write_view(const Frame *frame, const State *view, Output *output)
{
    Frame borrowed = {*view, frame->history,
                      .user_data = {.attributes = frame->user_data.attributes,
                                    .attribute_count = frame->user_data.attribute_count}};
    borrowed.state.pulse_count = frame->state.pulse_count;
    memcpy(borrowed.state.pulse, frame->state.pulse, sizeof view->pulse);
    return frame_write(&borrowed, output);
}

Status frame_add_history(Frame *frame, const char *command)
{
    return text_print(&frame->history, "%s%s%s", frame->history ? frame->history : "",
                      frame->history ? "\n" : "", command);
}

void frame_free(Frame *frame)
{
    state_free(&frame->state);
    collection_free(&frame->collection);
    user_data_free(&frame->user_data);
    free(frame->history);
    frame->history = NULL;
}
