/* The waves are numbered by their frequency in place of kz, so the period along z is one in c·t. */
#include "libcore/lasers/antenna_source.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/lasers/focus.h"
#include "libcore/lasers/synthesis.h"

#include <fftw3.h>
#include <string.h>

/* The antenna leaves out waves that graze it, and those that its bump hardly passes: in radians per cell, at
 * the least reach. */
static const double least_cosine = 0.1, highest_wave_number = 0.85 * M_PI;

/* The fractions of the energy that may be missed at either end, that may be missed to keep a pulse's timing,
 * and that `tail` leaves. */
static const double negligible = 1e-11, tolerable = 1e-8, tail_share = 1e-4;

/* The cells between an antenna and the ends of the box. */
enum { CLEARANCE = 4 };

typedef struct {
    int node, reach;
    double position; /* m */
    double arrival;  /* s from now, of the pulse's centre */
} Sheet;

typedef struct {
    Grid grid; /* the state's, with one cell along z */
    Pulse pulse;
    Stencil difference; /* along z */
    Sheet sheet;        /* the antenna */

    /* A pulse that starts at once is timed by the thinnest antenna, so that the room which a wider one needs
     * does not delay it. */
    Sheet thinnest;
    bool timed_by_thinnest;
} Plan;

/* The vectors that are found for each wave. */
enum { PATTERN_E, PATTERN_B, ENERGY_E, THINNEST_E };

static void plan_free(Plan *plan)
{
    pulse_free(&plan->pulse);
}

/* A wave as it crosses the planes of constant z. */
typedef struct {
    double complex field[COMPONENTS]; /* at the focus */
    double k[AXES];                   /* 1/m */
    double cosine;                    /* of its angle to z */
    double along;                     /* kz as the difference sees it, in 1/m */
    double phase_per_cell, speed;     /* along z on the grid; the group velocity is in c */
} Crossing;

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

static bool find_crossing(Crossing *wave, const Plan *plan, const int mode[AXES])
{
    const Waves *waves = &plan->pulse.waves;
    double *k = wave->k, seen[AXES];
    if (!waves_look_up(k, seen, waves, mode))
        return false;
    double size = k[Z], cosine2 = 1 - (square(k[X]) + square(k[Y])) / square(size);
    double seen2 = square(size) - square(seen[X]) - square(seen[Y]);
    if (fmin(cosine2, seen2 / square(size)) < square(least_cosine))
        return false;
    wave->cosine = sqrt(cosine2);
    k[Z] = copysign(wave->cosine * size, waves->cosine);
    wave->along = seen[Z] = copysign(sqrt(seen2), waves->cosine);
    if (!waves_polarise(wave->field, waves, k, seen))
        return false;
    wave->phase_per_cell =
        true_wave_number(&plan->difference, fabs(wave->along) * plan->grid.axis[Z].spacing);
    wave->speed = stencil_group_velocity(&plan->difference, wave->phase_per_cell) * fabs(wave->along) / size;
    return true;
}

/* Turns E or B on a sheet into its pattern. A source s(z)·exp(-iωt) radiates its Fourier transform at kz,
 * over the group velocity along z. */
static void make_pattern(double complex vector[AXES], bool electric, const Crossing *wave, int reach,
                         double spacing)
{
    double k = wave->phase_per_cell;
    double complex factor =
        k * reach < highest_wave_number * MIN_ANTENNA_REACH
            ? -I * wave->speed / (wave->cosine * wave->along * spacing * antenna_gain(reach, k, electric))
            : 0;
    vector[X] *= factor;
    vector[Y] *= factor;
    vector[Z] = 0;
}

static bool find_vectors(double complex *components, const void *context, const int mode[AXES])
{
    const Plan *plan = context;
    Crossing wave;
    if (!find_crossing(&wave, plan, mode))
        return false;
    double spacing = plan->grid.axis[Z].spacing;
    double complex(*vector)[AXES] = (double complex(*)[AXES])components;
    memcpy(components, wave.field, sizeof wave.field);
    waves_carry(components, &plan->pulse.waves, wave.k, plan->sheet.position);
    /* A frequency stands for a range of kz that is 1/cosine times as wide. */
    for (int a = 0; a < AXES; a++)
        vector[ENERGY_E][a] = components[EX + a] / sqrt(wave.cosine);
    make_pattern(vector[PATTERN_E], true, &wave, plan->sheet.reach, spacing);
    make_pattern(vector[PATTERN_B], false, &wave, plan->sheet.reach, spacing);
    if (plan->timed_by_thinnest) {
        waves_carry(wave.field, &plan->pulse.waves, wave.k, plan->thinnest.position);
        memcpy(vector[THINNEST_E], wave.field, sizeof *vector);
        make_pattern(vector[THINNEST_E], true, &wave, plan->thinnest.reach, spacing);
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

/* In m: a wavelength along z, or less if the pulse holds much shorter waves, which the bump must pass too. */
static double ideal_width(const Laser *laser)
{
    /* A Gaussian's spectrum counts up to so many standard deviations, and the bump holds so many of the
     * shortest waves. */
    const double deviations = 5.5, most_waves = 2.5;
    const Gaussian *shape = &laser->gaussian;
    double carrier = 2 * M_PI / shape->wavelength, cosine = fabs(cos(laser->angle));
    double highest =
        laser->envelope ? laser->envelope->highest / SPEED_OF_LIGHT : carrier + deviations / shape->length;
    double highest_along =
        highest * cosine + (shape->waist > 0 ? deviations / shape->waist * fabs(sin(laser->angle)) : 0);
    return 2 * M_PI * fmin(1 / (carrier * cosine), most_waves / highest_along);
}

/* The pulse is the same from wherever it is sent, so the antenna can move in to stay clear of the ends. */
static Sheet place_sheet(const Laser *laser, const Axis *axis, int node, int reach)
{
    int margin = CLEARANCE + (axis_is_periodic(axis) ? MIN_ANTENNA_REACH : reach);
    node = max_int(axis_edge(axis, LOW) + margin, min_int(node, axis_edge(axis, HIGH) - margin));
    double position = axis_position(axis, node), travel = (position - laser->focus) / cos(laser->angle);
    return (Sheet){node, reach, position, (travel - (laser->center - laser->focus)) / SPEED_OF_LIGHT};
}

static Status place_sheets(Plan *plan, const Laser *laser, const Axis *axis, double position)
{
    double nearest = round(position / axis->spacing - axis->origin - (double)axis->shift);
    int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH), room = (high - low) / 2 - CLEARANCE;
    REQUIRE(nearest >= low && nearest <= high, "the antenna must lie inside the box, from %g m to %g m",
            axis_position(axis, low), axis_position(axis, high));
    REQUIRE(room >= MIN_ANTENNA_REACH, "an antenna needs a box of %d cells or more along z",
            2 * (MIN_ANTENNA_REACH + CLEARANCE));
    REQUIRE(fabs(cos(laser->angle)) > 0.17,
            "an antenna lies across z, so the pulse must go within 80deg of +z or -z");
    double reach = fmax(MIN_ANTENNA_REACH, fmin(round(ideal_width(laser) / (2 * axis->spacing)), room));
    plan->sheet = place_sheet(laser, axis, (int)nearest, (int)reach);
    plan->thinnest = place_sheet(laser, axis, (int)nearest, MIN_ANTENNA_REACH);
    return STATUS_OK;
}

static Status plan_create(Plan *plan, const Laser *laser, const State *state, double position, bool at_once)
{
    *plan = (Plan){.grid = state->grid, .difference = scheme_difference(&state->operators.scheme, Z, true)};
    TRY(place_sheets(plan, laser, &state->grid.axis[Z], position));
    plan->timed_by_thinnest = at_once && plan->sheet.reach > MIN_ANTENNA_REACH;
    double sine = sin(laser->angle), cosine = cos(laser->angle);
    double travel = (plan->thinnest.position - laser->focus) / cosine;
    Reach reach = pulse_reach(laser, travel);
    double width = reach.across / fabs(cosine), length = reach.along + width * fabs(sine);
    double extent[AXES][SIDES] = {
        {travel * sine - width, travel * sine + width}, {-reach.across, reach.across}, {-length, length}};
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

static Status create_on_sheet(Antenna *antenna, const Sheet *sheet, const Plan *plan, const Axis *z)
{
    const Waves *waves = &plan->pulse.waves;
    *antenna = (Antenna){.node = z->shift + sheet->node, .reach = sheet->reach};
    for (int m = 0; m < waves->axis[Z].modes; m++)
        if (waves_are_lit(waves, m) && !antenna->frequencies++)
            antenna->lowest = SPEED_OF_LIGHT * waves->axis[Z].k[m];
    TRY(check_frequencies(antenna->frequencies));
    antenna->spacing = 2 * M_PI * SPEED_OF_LIGHT / waves->axis[Z].period;
    return antenna_allocate(antenna, &plan->grid);
}

/* Gives `thinnest` only the pattern of E, and only if the plan needs it. */
static Status fill_terms(Antenna *antenna, Antenna *thinnest, double mean_square[MAX_WAVE_VECTORS],
                         const Plan *plan)
{
    Grid plane = plan->grid;
    plane.axis[Z] = (Axis){0};
    WaveSum sum = {&plan->pulse.waves, find_vectors, plan, .vectors = THINNEST_E + plan->timed_by_thinnest,
                   &plane};
    Field points[MAX_WAVE_COMPONENTS];
    FOR_EACH_TRANSVERSE(c) {
        points[c] = field_view(&antenna->term[c], &plane, yee_stagger(c));
        sum.field[c] = &points[c];
    }
    for (int c = EX, slot = AXES * THINNEST_E; plan->timed_by_thinnest && c <= EY; c++, slot++) {
        points[slot] = field_view(&thinnest->term[c], &plane, yee_stagger(c));
        sum.field[slot] = &points[slot];
    }
    TRY(waves_sum_across(&sum));
    memcpy(mean_square, sum.mean_square, sizeof sum.mean_square);
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        if (!sum.field[c])
            continue;
        FOR_EACH_POINT(at, points[c].size)
            if (field_vanishes(&points[c], &plane, at))
                memset(field_at(&points[c], at), 0, sizeof(Real) * 2 * (size_t)antenna->frequencies);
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
                power[n] += area * square_magnitude(history[n]);
        }
    }
    fftw_destroy_plan(transform);
    if (grid->domain && grid->domain->place[Z] > 0) /* every slab has the same patterns */
        memset(power, 0, sizeof *power * (size_t)count);
    grid_sum_each(grid, power, count);
    return STATUS_OK;
}

/* What the history of an antenna's power tells, beyond its own times. */
typedef struct {
    double mean_power;
    double passed;       /* the fraction of the energy that is due before now */
    double latest_start; /* s from now: to start later would miss more than is tolerable */
} History;

/* Sets the antenna's times, counted from now. */
static Status find_times(Antenna *antenna, History *history, const Sheet *sheet, const Grid *grid)
{
    int count = max_int(1024, 4 * antenna->frequencies);
    OWNED double *power = NULL;
    TRY(ALLOCATE(power, count));
    TRY(find_power(power, count, antenna, grid));
    double total = 0, sum = 0, interval = 2 * M_PI / antenna->spacing / count;
    for (int n = 0; n < count; n++)
        total += power[n];

    double first = round(sheet->arrival / interval - 0.5 * count);
    *history = (History){.mean_power = total / count, .latest_start = first * interval};
    antenna->start = antenna->middle = antenna->tail = antenna->end = first * interval;
    for (int n = 0; n < count && total > 0; n++) {
        double time = (first + n) * interval, before = sum;
        sum += power[(int)fmod(fmod(first + n, count) + count, count)] / total;
        history->passed = time < 0 ? sum : history->passed;
        history->latest_start = sum < tolerable ? time : history->latest_start;
        antenna->start = sum < negligible ? time : antenna->start;
        antenna->middle =
            before < 0.5 ? time + interval * ((0.5 - before) / (sum - before) - 0.5) : antenna->middle;
        antenna->tail = before < 1 - tail_share ? time : antenna->tail;
        antenna->end = before < 1 - negligible ? time : antenna->end;
    }
    return STATUS_OK;
}

Status emission_plan(Antenna *antenna, Emission *emission, const Laser *laser, const State *state,
                     double position, bool at_once)
{
    const Axis *z = &state->grid.axis[Z];
    REQUIRE(!state->operators.scheme.spectral, "an antenna needs banded derivatives, not spectral ones");
    SCOPED(plan_free) Plan plan = {0};
    TRY(plan_create(&plan, laser, state, position, at_once));
    SCOPED(antenna_free) Antenna thinnest = {0};
    TRY(create_on_sheet(antenna, &plan.sheet, &plan, z));
    if (plan.timed_by_thinnest)
        TRY(create_on_sheet(&thinnest, &plan.thinnest, &plan, z));
    double mean_square[MAX_WAVE_VECTORS];
    TRY(fill_terms(antenna, &thinnest, mean_square, &plan));
    History history;
    TRY(find_times(antenna, &history, &plan.sheet, &plan.grid));

    double area = pulse_area(&plan.pulse);
    double whole = 2 * mean_square[PATTERN_E] * area / square(unit_field(plan.grid.wavelength));
    *emission = (Emission){.inside = history.mean_power / whole,
                           .passed = at_once ? 0 : history.passed,
                           .ideal_width = ideal_width(laser)};
    TRY(pulse_measure(&emission->pulse, &plan.pulse, mean_square[ENERGY_E]));

    double start = at_once ? antenna->start : 0;
    if (plan.timed_by_thinnest) {
        TRY(find_times(&thinnest, &(History){0}, &plan.thinnest, &plan.grid));
        start = fmin(thinnest.start, history.latest_start);
    }
    double *times[] = {&antenna->epoch, &antenna->start, &antenna->middle, &antenna->tail, &antenna->end};
    for (int n = 0; n < LENGTH(times); n++)
        *times[n] += state->time - start;
    return STATUS_OK;
}
