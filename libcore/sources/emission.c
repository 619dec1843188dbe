/* The waves are numbered by their frequency in place of kz, so the period along z is one in c·t. */
#include "libcore/sources/emission.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/sources/pulse.h"
#include "libcore/sources/synthesis.h"

#include <fftw3.h>
#include <string.h>

/* The antenna leaves out waves that graze it, and those that its bump hardly passes. */
static const double least_cosine = 0.1, highest_wave_number = 0.85 * M_PI;

/* The shares of the energy that may be missed at either end, and that `tail` leaves. */
static const double negligible = 1e-11, tail_share = 1e-4;

typedef struct {
    Grid grid; /* the state's, with one cell along z */
    Pulse pulse;
    Stencil difference; /* along z */
    double position;    /* m */
    double arrival;     /* s from now, of the pulse's centre */
} Plan;

static void plan_free(Plan *plan)
{
    pulse_free(&plan->pulse);
}

/* The wave of a mode on the antenna, with the cosine of its angle to z, and its kz as the difference sees it.
 */
static bool find_crossing(double complex field[COMPONENTS], double *cosine, double *along, const Plan *plan,
                          const int mode[AXES])
{
    const Waves *waves = &plan->pulse.waves;
    double k[AXES], seen[AXES];
    if (!waves_look_up(k, seen, waves, mode))
        return false;
    double size = k[Z], cosine2 = 1 - (square(k[X]) + square(k[Y])) / square(size);
    double seen2 = square(size) - square(seen[X]) - square(seen[Y]);
    if (fmin(cosine2, seen2 / square(size)) < square(least_cosine))
        return false;
    *cosine = sqrt(cosine2);
    k[Z] = copysign(*cosine * size, waves->cosine);
    *along = seen[Z] = copysign(sqrt(seen2), waves->cosine);
    if (!waves_polarise(field, waves, k, seen))
        return false;
    waves_carry(field, waves, k, plan->position);
    return true;
}

/* A frequency stands for a range of kz that is 1/cosine times as wide. */
static bool find_for_energy(double complex field[COMPONENTS], const void *plan, const int mode[AXES])
{
    double cosine, along;
    if (!find_crossing(field, &cosine, &along, plan, mode))
        return false;
    for (int c = 0; c < COMPONENTS; c++)
        field[c] /= sqrt(cosine);
    return true;
}

/* In radians per cell, like `seen`. The difference's wave number rises all the way, and ever more slowly. */
static double true_wave_number(const Stencil *difference, double seen)
{
    double k = seen;
    for (int step = 0; step < 30 && k < highest_wave_number; step++) {
        double change = (seen - stencil_wave_number(difference, k)) / stencil_group_velocity(difference, k);
        k += change;
        if (fabs(change) < 1e-12)
            break;
    }
    return k;
}

/* A source s(z)·exp(-iωt) radiates its Fourier transform at kz, over the group velocity along z. */
static bool find_pattern(double complex field[COMPONENTS], const void *context, const int mode[AXES])
{
    const Plan *plan = context;
    double cosine, along, spacing = plan->grid.axis[Z].spacing;
    if (!find_crossing(field, &cosine, &along, plan, mode))
        return false;
    double k = true_wave_number(&plan->difference, fabs(along) * spacing);
    if (k >= highest_wave_number)
        return false;
    double speed =
        stencil_group_velocity(&plan->difference, k) * fabs(along) / plan->pulse.waves.axis[Z].k[mode[Z]];
    for (int first = EX; first <= BX; first += AXES) {
        double complex factor = -I * speed / (cosine * along * spacing * antenna_gain(k, first == EX));
        field[first + X] *= factor;
        field[first + Y] *= factor;
        field[first + Z] = 0;
    }
    return true;
}

static Status check_frequencies(double count)
{
    REQUIRE(count > 0 && count <= MAX_FREQUENCIES,
            "an antenna takes 1 to %d frequencies, and this pulse has %.3g; check its length and chirp",
            MAX_FREQUENCIES, count);
    return STATUS_OK;
}

static Status plan_create(Plan *plan, const Laser *laser, const State *state, double position)
{
    double sine = sin(laser->angle), cosine = cos(laser->angle), travel = (position - laser->focus) / cosine;
    REQUIRE(fabs(cosine) > 0.17, "an antenna lies across z, so the pulse must go within 80deg of +z or -z");
    Reach reach = pulse_reach(laser, travel);
    double width = reach.across / fabs(cosine), length = reach.along + width * fabs(sine);
    double extent[AXES][SIDES] = {
        {travel * sine - width, travel * sine + width}, {-reach.across, reach.across}, {-length, length}};
    *plan = (Plan){.grid = state->grid,
                   .difference = scheme_difference(&state->operators.scheme, Z, true),
                   .position = position,
                   .arrival = (travel - (laser->center - laser->focus)) / SPEED_OF_LIGHT};
    plan->grid.axis[Z] = (Axis){.cells = 1, .spacing = state->grid.axis[Z].spacing};
    /* Found early, because listing far too many frequencies takes long. */
    double carrier = 2 * M_PI / laser->gaussian.wavelength;
    double band =
        fmin(carrier + reach.k_along, M_PI / plan->grid.axis[Z].spacing) - fmax(carrier - reach.k_along, 0);
    TRY(check_frequencies(fmax(1, floor(band * length / M_PI) - 2)));
    TRY(pulse_create(&plan->pulse, laser, &plan->grid, &state->operators.scheme, extent));
    Waves *waves = &plan->pulse.waves;
    waves->band[LOW] = fmax(carrier - reach.k_along, M_PI / waves->axis[Z].period);
    waves->band[HIGH] = carrier + reach.k_along;
    return STATUS_OK;
}

static Status fill_terms(Antenna *antenna, const Plan *plan)
{
    const Waves *waves = &plan->pulse.waves;
    for (int m = 0; m < waves->axis[Z].modes; m++)
        if (waves_are_lit(waves, m) && !antenna->frequencies++)
            antenna->lowest = SPEED_OF_LIGHT * waves->axis[Z].k[m];
    TRY(check_frequencies(antenna->frequencies));
    antenna->spacing = 2 * M_PI * SPEED_OF_LIGHT / waves->axis[Z].period;
    TRY(antenna_allocate(antenna, &plan->grid));
    Grid plane = plan->grid;
    plane.axis[Z] = (Axis){0};
    FOR_EACH_TRANSVERSE(c) {
        const Field *term = &antenna->term[c], points = field_view(term, &plane, yee_stagger(c));
        TRY(waves_sum_across(term, &points, waves, (WaveFinder){find_pattern, plan}, c));
        FOR_EACH_POINT(at, points.size)
            if (field_vanishes(&points, &plane, at))
                memset(field_at(term, at), 0, sizeof(Real) * (size_t)term->size[Z]);
    }
    return STATUS_OK;
}

/* The square of the envelope of E's pattern, summed over the box, at `count` times through one period. */
static Status find_power(double *power, int count, const Antenna *antenna, const Grid *grid)
{
    Grid plane = *grid;
    plane.axis[Z] = (Axis){0};
    OWNED double complex *history = NULL;
    TRY(ALLOCATE(history, count));
    fftw_plan transform = fftw_plan_dft_1d(count, history, history, FFTW_FORWARD, FFTW_ESTIMATE);
    REQUIRE(transform, "FFTW cannot transform this pulse");
    for (int c = EX; c <= EY; c++) {
        const Field points = field_view(&antenna->term[c], &plane, yee_stagger(c));
        FOR_EACH_POINT(at, points.size) {
            const Real *term = field_at(&points, at);
            for (int n = 0; n < count; n++)
                history[n] = n < antenna->frequencies ? term[2 * n] + I * term[2 * n + 1] : 0;
            fftw_execute(transform);
            double area = field_share(&points, &plane, at) * grid_cell_volume(&plane);
            for (int n = 0; n < count; n++)
                power[n] += area * (square(creal(history[n])) + square(cimag(history[n])));
        }
    }
    fftw_destroy_plan(transform);
    if (grid->domain && grid->domain->place[Z] > 0) /* every slab has the same patterns */
        memset(power, 0, sizeof *power * (size_t)count);
    grid_sum_each(grid, power, count);
    return STATUS_OK;
}

/* Sets the antenna's times, counted from now. */
static Status find_times(Antenna *antenna, Emission *emission, const Plan *plan)
{
    int count = max_int(1024, 4 * antenna->frequencies);
    OWNED double *power = NULL;
    TRY(ALLOCATE(power, count));
    TRY(find_power(power, count, antenna, &plan->grid));
    double total = 0, sum = 0, interval = 2 * M_PI / antenna->spacing / count;
    for (int n = 0; n < count; n++)
        total += power[n];
    double whole = 2 * waves_mean_square(&plan->pulse.waves, (WaveFinder){find_pattern, plan}) *
                   pulse_area(&plan->pulse) / square(unit_field(plan->grid.wavelength));
    emission->inside = total / count / whole;

    double first = round(plan->arrival / interval - 0.5 * count);
    antenna->start = antenna->middle = antenna->tail = antenna->end = first * interval;
    for (int n = 0; n < count && total > 0; n++) {
        double time = (first + n) * interval, before = sum;
        sum += power[(int)fmod(fmod(first + n, count) + count, count)] / total;
        emission->passed = time < 0 ? sum : emission->passed;
        antenna->start = sum < negligible ? time : antenna->start;
        antenna->middle =
            before < 0.5 ? time + interval * ((0.5 - before) / (sum - before) - 0.5) : antenna->middle;
        antenna->tail = before < 1 - tail_share ? time : antenna->tail;
        antenna->end = before < 1 - negligible ? time : antenna->end;
    }
    return STATUS_OK;
}

/* The pulse is the same from wherever it is sent, so the antenna can keep its near field clear of the ends.
 */
static Status find_node(int *node, const Axis *axis, double position)
{
    double nearest = round(position / axis->spacing - axis->origin - (double)axis->shift);
    int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH), margin = 2 * ANTENNA_REACH;
    REQUIRE(nearest >= low && nearest <= high, "the antenna must lie inside the box, from %g m to %g m",
            axis_position(axis, low), axis_position(axis, high));
    REQUIRE(high - low >= 2 * margin, "an antenna needs a box of %d cells or more along z", 2 * margin);
    *node = max_int(low + margin, min_int((int)nearest, high - margin));
    return STATUS_OK;
}

Status emission_plan(Antenna *antenna, Emission *emission, const Laser *laser, const State *state,
                     double position, bool at_once)
{
    const Axis *z = &state->grid.axis[Z];
    int node = 0;
    REQUIRE(!state->operators.scheme.spectral, "an antenna needs banded derivatives, not spectral ones");
    TRY(find_node(&node, z, position));
    SCOPED(plan_free) Plan plan = {0};
    TRY(plan_create(&plan, laser, state, axis_position(z, node)));
    const Waves *waves = &plan.pulse.waves;
    *emission = (Emission){.energy = VACUUM_PERMITTIVITY * pulse_area(&plan.pulse) * waves->axis[Z].period *
                                     waves_mean_square(waves, (WaveFinder){find_for_energy, &plan})};
    *antenna = (Antenna){.node = z->shift + node};
    TRY(fill_terms(antenna, &plan));
    TRY(find_times(antenna, emission, &plan));

    double offset = state->time - (at_once ? antenna->start : 0);
    double *times[] = {&antenna->epoch, &antenna->start, &antenna->middle, &antenna->tail, &antenna->end};
    for (int n = 0; n < LENGTH(times); n++)
        *times[n] += offset;
    emission->passed *= !at_once;
    return STATUS_OK;
}
