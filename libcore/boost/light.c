#include "libcore/boost/light.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/boost/bunches.h"
#include "libcore/maxwell/calculus.h"
#include "libcore/self_field/self_field.h"
#include "libcore/state/gauss.h"

#include <complex.h>
#include <fftw3.h>
#include <string.h>

/* A plane or a wave with less than this of the strongest one's energy is dark. */
static const double dark = 1e-10;

/* Cells of room before and behind the light, which lengthens as it is traced back. */
enum { PADDING = 40 };

double waves_energy(const Field *first, int sign, const Field *second, const Grid *grid)
{
    double sum = 0;
    FOR_EACH_POINT(at, first->size)
        sum += field_share(first, grid, at) *
               square(*field_at(first, at) + (second ? sign * (double)*field_at(second, at) : 0));
    return sum;
}

static Status waves_allocate(LightWaves *waves, const Grid *grid)
{
    waves->grid = grid_whole_plane(grid);
    waves->grid.axis[Z] = (Axis){2 * waves->count, 1, .boundary = {BOUNDARY_PERIODIC, BOUNDARY_PERIODIC}};
    for (int c = 0; c < COMPONENTS; c++)
        TRY(field_create(&waves->term[c], &waves->grid, yee_stagger(c) & ~(1U << Z)));
    return STATUS_OK;
}

/* Adds to `field` what `poisson` would. */
static Status add_self_fields(const Field field[COMPONENTS], const State *state)
{
    const double tolerance = 1e-9;
    State probe = *state;
    memcpy(probe.field, field, sizeof probe.field);
    probe.pml = (Pml){0};
    bool moves = false;
    Status status = self_fields_add(&moves, &probe, tolerance, false);
    if (!status.error)
        status = gauss_enforce(&probe, tolerance, false, moves);
    pml_free(&probe.pml);
    return status;
}

/* Takes the self-fields out of `field`, and creates them as `own`, unless there is no bare charge. */
static Status separate_self_fields(Field own[COMPONENTS], const Field field[COMPONENTS], const State *state)
{
    bool has_charge = false;
    FOR_EACH_SPECIES(species, state)
        has_charge |= species->recipe.bare && species_source(species) != 0;
    if (!has_charge)
        return STATUS_OK;
    TRY(components_create(own, &state->grid, true));
    TRY(add_self_fields(field, state));
    TRY(add_self_fields(own, state));
    for (int c = 0; c < COMPONENTS; c++)
        field_add(&field[c], -1, &own[c]);
    return STATUS_OK;
}

/* Creates the sum of the squares on each plane, and gives that of all. */
static Status plane_energies(double **energy, double *total, const Field field[COMPONENTS], const Grid *grid)
{
    const Axis *z = &grid->axis[Z];
    Grid plane = *grid;
    plane.axis[Z] = (Axis){0};
    TRY(ALLOCATE(*energy, z->cells + 1));
    for (int c = 0; c < COMPONENTS; c++) {
        const Field face = field_part(&field[c], Z, 0, 1);
        FOR_EACH_POINT(at, face.size) {
            double share = field_share(&face, &plane, at);
            for (int n = 0; n < field[c].size[Z]; n++)
                (*energy)[z->start + n] += share * square(field_at(&face, at)[n]);
        }
    }
    grid_sum_each(grid, *energy, z->cells + 1);
    *total = 0;
    for (int n = 0; n <= z->cells; n++)
        *total += (*energy)[n];
    return STATUS_OK;
}

static double largest(const double *values, int count)
{
    double peak = 0;
    for (int n = 0; n < count; n++)
        peak = fmax(peak, values[n]);
    return peak;
}

/* The first and one past the last of the values that are above a threshold. */
static void find_lit(int lit[SIDES], const double *values, int count, double threshold)
{
    for (lit[HIGH] = count; lit[HIGH] > 0 && values[lit[HIGH] - 1] <= threshold;)
        lit[HIGH]--;
    for (lit[LOW] = 0; lit[LOW] < lit[HIGH] && values[lit[LOW]] <= threshold;)
        lit[LOW]++;
}

/* The Fourier transform of the lit planes along z, for the rows at one x at a time. */
typedef struct {
    const Field *field;
    const Grid *grid;
    int lit[SIDES], length, waves;
    double *rows;
    double complex *amplitude;
    fftw_plan plan;
} Transform;

static void transform_free(Transform *transform)
{
    if (transform->plan)
        fftw_destroy_plan(transform->plan);
    memory_release(&transform->rows);
    memory_release(&transform->amplitude);
}

static Status transform_prepare(Transform *transform)
{
    int rows = axis_points(&transform->grid->axis[Y], false);
    transform->length = round_up(transform->lit[HIGH] - transform->lit[LOW] + 2 * PADDING, 16);
    transform->waves = transform->length / 2 + 1;
    TRY(ALLOCATE(transform->rows, rows * transform->length));
    TRY(ALLOCATE(transform->amplitude, rows * transform->waves));
    transform->plan =
        fftw_plan_many_dft_r2c(1, &transform->length, rows, transform->rows, NULL, 1, transform->length,
                               transform->amplitude, NULL, 1, transform->waves, FFTW_ESTIMATE);
    REQUIRE(transform->plan, "FFTW cannot transform this pulse");
    return STATUS_OK;
}

static void transform_rows(const Transform *transform, int c, int x)
{
    const Grid *grid = transform->grid;
    const Field *field = &transform->field[c];
    int values = axis_points(&grid->axis[Y], false) * transform->length, own = x - grid->axis[X].start;
    int start = grid->axis[Z].start, end = min_int(transform->lit[HIGH], start + field->size[Z]);
    memset(transform->rows, 0, sizeof(double) * (size_t)values);
    for (int y = 0; own >= 0 && own < field->size[X] && y < field->size[Y]; y++)
        for (int z = max_int(transform->lit[LOW], start); z < end; z++)
            transform->rows[y * transform->length + PADDING + z - transform->lit[LOW]] =
                field_row(field, own, y)[z - start];
    grid_sum_each(grid, transform->rows, values);
    fftw_execute(transform->plan);
}

/* The constant and the shortest wave are no light. */
static Status find_band(int band[SIDES], const Transform *transform, int first)
{
    const Grid *grid = transform->grid;
    OWNED double *power = NULL;
    TRY(ALLOCATE(power, transform->waves));
    for (int c = 0; c < COMPONENTS; c++)
        for (int x = 0; x < axis_points(&grid->axis[X], false); x++) {
            transform_rows(transform, c, x);
            for (int n = 0; n < axis_points(&grid->axis[Y], false) * transform->waves; n++)
                power[n % transform->waves] +=
                    square(creal(transform->amplitude[n])) + square(cimag(transform->amplitude[n]));
        }
    find_lit(band, power, transform->waves - 1, dark * largest(power, transform->waves));
    band[LOW] = max_int(band[LOW], max_int(1, min_int(first, transform->waves - 2)));
    band[HIGH] = max_int(band[HIGH], band[LOW] + 1);
    return STATUS_OK;
}

static void store_band(const LightWaves *waves, const Transform *transform, int first, int c, int x)
{
    transform_rows(transform, c, x);
    for (int n = 0; n < waves->count; n++) {
        double complex factor =
            2 * cexp(-I * M_PI * is_half(yee_stagger(c), Z) * (first + n) / transform->length) /
            transform->length;
        for (int y = 0; y < waves->term[c].size[Y]; y++) {
            double complex value = factor * transform->amplitude[y * transform->waves + first + n];
            field_row(&waves->term[c], x, y)[2 * n] = (Real)creal(value);
            field_row(&waves->term[c], x, y)[2 * n + 1] = (Real)cimag(value);
        }
    }
}

/* The fields that balance a plasma's charges are no light, and far below a thousandth of its wave-breaking
 * field. */
static double plasma_energy_floor(const State *state)
{
    return 1e-6 * square(state_plasma_frequency(state, false) / angular_frequency(state->grid.wavelength)) *
           grid_cell_count(&state->grid);
}

/* Adds the waves of the planes whose energy is above a threshold, if there are any, from the wave number
 * `lowest` on. */
static Status add_waves(Light *light, const Field field[COMPONENTS], const Grid *grid, const double *energy,
                        double threshold, double lowest)
{
    const Axis *z = &grid->axis[Z];
    SCOPED(transform_free) Transform transform = {.field = field, .grid = grid};
    find_lit(transform.lit, energy, z->cells + 1, threshold);
    if (transform.lit[LOW] == transform.lit[HIGH])
        return STATUS_OK;
    TRY(transform_prepare(&transform));
    int band[SIDES], first_node = transform.lit[LOW] - PADDING;
    double spacing = 2 * M_PI / (transform.length * grid_spacing(grid, Z));
    TRY(find_band(band, &transform, (int)fmin(lowest / spacing, transform.waves)));
    LightWaves *waves = &light->part[light->count++];
    *waves = (LightWaves){
        .count = band[HIGH] - band[LOW],
        .lowest = band[LOW] * spacing,
        .spacing = spacing,
        .range = {axis_position(z, first_node), axis_position(z, first_node + transform.length)}};
    for (int n = 0; n <= z->cells; n++)
        waves->energy += 2 * energy[n] / transform.length;
    TRY(waves_allocate(waves, grid));
    for (int c = 0; c < COMPONENTS; c++)
        for (int x = 0; x < waves->term[c].size[X]; x++)
            store_band(waves, &transform, band[LOW], c, x);
    return STATUS_OK;
}

/* Makes the components along z those of free waves: i·div/kz of those across it. The ω of an antenna is close
 * to kz. */
static Status complete_patterns(const LightWaves *waves, const Operators *operators)
{
    SCOPED(calculus_free) Calculus calculus = {0};
    TRY(calculus_create(&calculus, &waves->grid, operators, false));
    for (int first = EX; first <= BX; first += AXES) {
        const Field *along = &waves->term[first + Z];
        field_clear(along);
        for (int a = X; a < Z; a++)
            if (waves->grid.axis[a].cells)
                derivative_add(&calculus, along, 1, &waves->term[first + a], a);
        FOR_EACH_POINT(at, ((int[]){along->size[X], along->size[Y], waves->count})) {
            Real *pair = field_row(along, at[X], at[Y]) + 2 * at[Z], real_part = pair[0];
            Real frequency = (Real)(waves->lowest + at[Z] * waves->spacing);
            pair[0] = -pair[1] / frequency;
            pair[1] = real_part / frequency;
        }
    }
    return STATUS_OK;
}

static Status add_self_waves(Light *light, const Field own[COMPONENTS], const State *state)
{
    OWNED double *energy = NULL;
    double sum = 0;
    int earlier = light->count;
    TRY(plane_energies(&energy, &sum, own, &state->grid));
    TRY(add_waves(light, own, &state->grid, energy, dark * largest(energy, state->grid.axis[Z].cells + 1),
                  0));
    if (light->count == earlier)
        return STATUS_OK;
    light->part[earlier].is_bound = true;
    return complete_patterns(&light->part[earlier], &state->operators);
}

/* In a wake, the light is what is not far longer than the longest pulse's wavelength, which depletion
 * stretches. If no pulse was noted, it is what is well shorter than the plasma's, and may be no light at all.
 */
static Status add_waves_in_wake(Light *light, const State *state)
{
    const Grid *grid = &state->grid;
    OWNED double *energy = NULL;
    double sum = 0;
    TRY(plane_energies(&energy, &sum, state->field, grid));
    double longest =
        fmax(state->laser_wavelength, largest(state->pulse[PULSE_WAVELENGTH], state->pulse_count));
    double lowest = longest > 0
                        ? 0.25 * grid->wavelength / longest
                        : 3 * state_plasma_frequency(state, true) / angular_frequency(grid->wavelength);
    TRY(add_waves(light, state->field, grid, energy, dark * largest(energy, grid->axis[Z].cells + 1),
                  lowest));
    LightWaves *waves = light->part;
    waves->energy = 0;
    for (int c = 0; light->count && c < COMPONENTS; c++)
        waves->energy += waves_energy(&waves->term[c], 0, NULL, &waves->grid);
    waves->share = longest > 0 && waves->energy > 0;
    return STATUS_OK;
}

static Status add_waves_in_box(Light *light, const State *state)
{
    const Grid *grid = &state->grid;
    SCOPED(components_free) Field field[COMPONENTS] = {0}, own[COMPONENTS] = {0};
    for (int c = 0; c < COMPONENTS; c++)
        TRY(field_mirror(&field[c], &state->field[c], NULL));
    OWNED double *whole = NULL, *unbound = NULL;
    double whole_sum = 0, unbound_sum = 0;
    TRY(plane_energies(&whole, &whole_sum, field, grid));
    TRY(separate_self_fields(own, field, state));
    TRY(plane_energies(&unbound, &unbound_sum, field, grid));
    if (whole_sum > 0)
        TRY(add_waves(light, field, grid, unbound, dark * largest(whole, grid->axis[Z].cells + 1), 0));
    if (light->count)
        light->part->share = unbound_sum / (fmax(whole_sum, unbound_sum) + plasma_energy_floor(state));
    return own->data && grid->axis[X].cells ? add_self_waves(light, own, state) : STATUS_OK;
}

/* Every slab along z has the same patterns. */
static Status gather_pattern(const Field *whole, const Field *part, const Grid *grid)
{
    OWNED double *values = NULL;
    TRY(ALLOCATE(values, field_points(whole)));
    double *next = values + (ptrdiff_t)grid->axis[X].start * whole->size[Y] * whole->size[Z];
    FOR_EACH_POINT(at, part->size)
        *next++ = grid->axis[Z].start ? 0 : *field_at(part, at);
    grid_sum_each(grid, values, (int)field_points(whole));
    next = values;
    FOR_EACH_POINT(at, whole->size)
        *field_at(whole, at) = (Real)*next++;
    return STATUS_OK;
}

static Status add_waves_of_antenna(Light *light, const Antenna *antenna, const State *state)
{
    double unit = angular_frequency(state->grid.wavelength);
    LightWaves *waves = &light->part[light->count++];
    *waves = (LightWaves){.count = antenna->frequencies,
                          .lowest = antenna->lowest / unit,
                          .spacing = antenna->spacing / unit,
                          .antenna = antenna,
                          .share = 1};
    TRY(waves_allocate(waves, &state->grid));
    FOR_EACH_TRANSVERSE(c)
        TRY(gather_pattern(&waves->term[c], &antenna->term[c], &state->grid));
    TRY(complete_patterns(waves, &state->operators));
    for (int c = 0; c < COMPONENTS; c++)
        waves->energy += waves_energy(&waves->term[c], 0, NULL, &waves->grid);
    return STATUS_OK;
}

Status light_create(Light *light, const State *state)
{
    TRY(state_is_in_plasma(state) ? add_waves_in_wake(light, state) : add_waves_in_box(light, state));
    for (int n = 0; n < state->antenna_count; n++)
        TRY(add_waves_of_antenna(light, &state->antennas[n], state));
    return STATUS_OK;
}

void light_free(Light *light)
{
    while (light->count)
        components_free(&light->part[--light->count].term);
}

/* A plane wave at the angle θ has sin²θ/2 of its energy in Ez and Bz. */
double light_divergence(const Light *light)
{
    double widest = 0;
    for (const LightWaves *waves = light->part; waves < light->part + light->count; waves++) {
        double along = waves_energy(&waves->term[EZ], 0, NULL, &waves->grid) +
                       waves_energy(&waves->term[BZ], 0, NULL, &waves->grid);
        widest = fmax(widest, waves->share > 1e-3 ? sqrt(2 * along / waves->energy) : 0);
    }
    return widest;
}
