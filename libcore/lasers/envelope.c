#include "libcore/lasers/envelope.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"

#include <fftw3.h>
#include <stdlib.h>

static double sample_position(Samples samples, int index)
{
    return samples.start + index * samples.spacing;
}

/* The largest distance of a sample from a point. */
static double farthest(Samples samples, double from)
{
    return fmax(fabs(samples.start - from), fabs(sample_position(samples, samples.count - 1) - from));
}

static double complex value_at(const Envelope *envelope, int t, int y, int x)
{
    ptrdiff_t row =
        envelope->cylindrical ? (ptrdiff_t)y * envelope->t.count + t : (ptrdiff_t)t * envelope->y.count + y;
    return envelope->values[row * envelope->x.count + x];
}

/* What a sample counts for in a sum over the plane. */
static double sample_area(const Envelope *envelope, int x)
{
    return envelope->cylindrical ? fabs(sample_position(envelope->x, x)) : 1;
}

/* The fraction of the energy in each of t.count rising frequencies, with the carrier at t.count/2. */
static Status find_spectrum(double *spectrum, const Envelope *envelope, double energy)
{
    int count = envelope->t.count;
    OWNED double complex *history = NULL;
    TRY(ALLOCATE(history, count));
    fftw_plan transform = fftw_plan_dft_1d(count, history, history, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(transform, "FFTW cannot transform this envelope");
    const int size[AXES] = {envelope->y.count, envelope->x.count, 1};
    FOR_EACH_POINT(at, size) {
        for (int t = 0; t < count; t++)
            history[t] = value_at(envelope, t, at[0], at[1]);
        fftw_execute(transform);
        for (int n = 0; n < count; n++)
            spectrum[(n + count / 2) % count] +=
                sample_area(envelope, at[1]) * square_magnitude(history[n]) / (count * energy);
    }
    fftw_destroy_plan(transform);
    return STATUS_OK;
}

static Status measure_spectrum(Envelope *envelope, double energy)
{
    const double negligible = 1e-10;
    int count = envelope->t.count, carrier = count / 2, strongest = 0, low = 0, high = 0, highest = 0;
    OWNED double *spectrum = NULL;
    TRY(ALLOCATE(spectrum, count));
    TRY(find_spectrum(spectrum, envelope, energy));
    double below = 0, mean = 0;
    for (int n = 0; n < count; n++) {
        strongest = spectrum[n] > spectrum[strongest] ? n : strongest;
        low = below < negligible ? n : low;
        high = below < 1 - negligible ? n : high;
        highest = below < 1 - 1e-5 ? n : highest;
        below += spectrum[n];
        mean += n * spectrum[n];
    }
    /* A pulse of two colours has no light at its mean frequency. */
    double central =
        spectrum[min_int((int)lround(mean), count - 1)] > 0.1 * spectrum[strongest] ? mean : strongest;
    double spacing = 2 * M_PI / (count * envelope->t.spacing),
           first = envelope->frequency - carrier * spacing;
    envelope->central = first + central * spacing;
    envelope->highest = first + highest * spacing;
    envelope->band[LOW] = fmax(0, first + (low - 1) * spacing);
    envelope->band[HIGH] = first + (high + 1) * spacing;
    REQUIRE(envelope->central > 0,
            "the envelope turns faster than its carrier; check the unit of its time axis");
    return STATUS_OK;
}

Status envelope_measure(Envelope *envelope)
{
    double energy = 0, first = 0, second = 0, slope_x = 0, slope_y = 0;
    const int size[AXES] = {envelope->t.count, envelope->y.count, envelope->x.count};
    FOR_EACH_POINT(at, size) {
        int t = at[0], y = at[1], x = at[2];
        double complex value = value_at(envelope, t, y, x);
        double area = sample_area(envelope, x);
        envelope->brightest = fmax(envelope->brightest, square_magnitude(value));
        energy += area * square_magnitude(value);
        first += area * square_magnitude(value) * t;
        second += area * square_magnitude(value) * t * t;
        if (x > 0)
            slope_x +=
                area * square_magnitude((value - value_at(envelope, t, y, x - 1)) / envelope->x.spacing);
        if (y > 0 && !envelope->cylindrical)
            slope_y += square_magnitude((value - value_at(envelope, t, y - 1, x)) / envelope->y.spacing);
    }
    REQUIRE(isfinite(energy), "the envelope holds a value that is not finite");
    REQUIRE(energy > 0, "the envelope is zero everywhere");
    envelope->middle = envelope->t.start + envelope->t.spacing * first / energy;
    envelope->length =
        2 * SPEED_OF_LIGHT * envelope->t.spacing * sqrt(fmax(0, second / energy - square(first / energy)));
    envelope->waist =
        fmin(sqrt(energy * (1 + envelope->cylindrical) / fmax(slope_x, slope_y)), farthest(envelope->x, 0));
    return measure_spectrum(envelope, energy);
}

/* How far the samples lie from the axis, along x or y. */
static double half_width(const Envelope *envelope, int a)
{
    return farthest(a == X || envelope->cylindrical ? envelope->x : envelope->y, 0);
}

Reach envelope_reach(const Envelope *envelope)
{
    return (Reach){.across = fmax(half_width(envelope, X), half_width(envelope, Y)),
                   .along = SPEED_OF_LIGHT * farthest(envelope->t, envelope->middle),
                   .k_across = 12 / envelope->waist,
                   .k_along = M_PI / (SPEED_OF_LIGHT * envelope->t.spacing)};
}

void envelope_free(Envelope *envelope)
{
    free(envelope->values);
    *envelope = (Envelope){0};
}

enum { TAPS = 6 };

/* Beyond the samples the field is 0, but a radius may start half a cell from the axis. */
static Interpolation taps_at(Samples samples, double position, bool radial)
{
    double place = (position - samples.start) / samples.spacing;
    if (place > samples.count - 1 || place < (radial ? -1 : 0))
        return (Interpolation){0};
    return lagrange_around(place, TAPS, samples.count);
}

static void add_row(double complex *history, const Envelope *envelope, int y, double weight,
                    const Interpolation *taps)
{
    for (int t = 0; t < envelope->t.count; t++)
        for (int j = 0; j < taps->count; j++)
            history[t] += weight * taps->weight[j] * value_at(envelope, t, y, taps->first + j);
}

static void add_history(double complex *history, const Envelope *envelope, double x, double y)
{
    Interpolation along =
        taps_at(envelope->x, envelope->cylindrical ? hypot(x, y) : x, envelope->cylindrical);
    Interpolation across = envelope->cylindrical ? (Interpolation){0} : taps_at(envelope->y, y, false);
    for (int j = 0; j < across.count; j++)
        add_row(history, envelope, across.first + j, across.weight[j], &along);
    for (int mode = 0; envelope->cylindrical && mode < envelope->y.count; mode++) {
        int m = (mode + 1) / 2;
        add_row(history, envelope, mode, (mode && mode % 2 == 0 ? sin : cos)(m * atan2(y, x)), &along);
    }
}

/* The same for a point and all its images in periodic axes. */
static void add_images(double complex *history, const Envelope *envelope, const Waves *waves, double x,
                       double y)
{
    int images[2];
    for (int a = X; a < Z; a++)
        images[a] = waves->axis[a].present ? (int)lround(half_width(envelope, a) / waves->axis[a].period) : 0;
    for (int i = -images[X]; i <= images[X]; i++)
        for (int j = -images[Y]; j <= images[Y]; j++)
            add_history(history, envelope, x + i * waves->axis[X].period, y + j * waves->axis[Y].period);
}

static double largest_square(const EnvelopeModes *modes)
{
    double largest = 0;
    for (ptrdiff_t n = 0; n < (ptrdiff_t)modes->count[X] * modes->count[Y] * modes->envelope->t.count; n++)
        largest = fmax(largest, square_magnitude(modes->history[n]));
    return largest;
}

/* Most waves hold only the errors of the interpolation. */
static Status find_lit(EnvelopeModes *modes)
{
    ptrdiff_t waves = (ptrdiff_t)modes->count[X] * modes->count[Y], times = modes->envelope->t.count;
    double highest = largest_square(modes);
    TRY(ALLOCATE(modes->lit, waves));
    for (ptrdiff_t n = 0; n < waves * times; n++)
        modes->lit[n / times] |= square_magnitude(modes->history[n]) > 1e-13 * highest;
    return STATUS_OK;
}

Status envelope_modes_create(EnvelopeModes *modes, const Envelope *envelope, const Waves *waves)
{
    *modes = (EnvelopeModes){.envelope = envelope};
    int *count = modes->count, times = envelope->t.count;
    /* The waves' period is sampled as finely as the envelope or as the grid, whichever is coarser. */
    double spacing[2];
    for (int a = X; a < Z; a++) {
        const WaveAxis *axis = &waves->axis[a];
        double finest = a == X || envelope->cylindrical ? envelope->x.spacing : envelope->y.spacing;
        count[a] = axis->present ? (int)fmin(axis->modes, ceil(axis->period / finest)) : 1;
        spacing[a] = axis->period / count[a];
    }
    TRY(ALLOCATE(modes->history, (size_t)count[X] * (size_t)count[Y] * (size_t)times));
#pragma omp parallel for collapse(2)
    for (int i = 0; i < count[X]; i++)
        for (int j = 0; j < count[Y]; j++)
            add_images(modes->history + ((ptrdiff_t)i * count[Y] + j) * times, envelope, waves,
                       (2 * i < count[X] ? i : i - count[X]) * spacing[X],
                       (2 * j < count[Y] ? j : j - count[Y]) * spacing[Y]);
    modes->cut_peak = grid_dimensions(waves->grid) < AXES ? largest_square(modes) / envelope->brightest : 1;
    REQUIRE(modes->cut_peak > 1e-12, "a %dD grid takes the pulse %s, and it is dark there; use a 3D grid",
            grid_dimensions(waves->grid), waves->axis[X].present ? "in the plane y = 0" : "on its axis");
    fftw_plan plan = fftw_plan_many_dft(2, count, times, modes->history, NULL, times, 1, modes->history, NULL,
                                        times, 1, FFTW_FORWARD, FFTW_ESTIMATE);
    REQUIRE(plan, "FFTW cannot transform this envelope");
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    return find_lit(modes);
}

void envelope_modes_free(EnvelopeModes *modes)
{
    free(modes->history);
    free(modes->lit);
}

void envelope_spectrum(double complex electric[2], const EnvelopeModes *modes, const Waves *waves,
                       const double k[AXES])
{
    electric[X] = electric[Y] = 0;
    const Envelope *envelope = modes->envelope;
    ptrdiff_t wave = 0;
    for (int a = X; a < Z; a++) {
        long mode = lround(k[a] * waves->axis[a].period / (2 * M_PI));
        if (2 * labs(mode) >= modes->count[a])
            return;
        wave = wave * modes->count[a] + (mode + modes->count[a]) % modes->count[a];
    }
    double size = sqrt(square(k[X]) + square(k[Y]) + square(k[Z])), omega = SPEED_OF_LIGHT * size;
    double detuning = omega - envelope->frequency, dt = envelope->t.spacing;
    if (!modes->lit[wave] || size == 0 || fabs(detuning * dt) >= M_PI)
        return;

    /* The transform in time, by Horner's rule. It is per unit of ω, and a wave stands for a range of kz. */
    double complex sum = 0, turn = cexp(I * detuning * dt);
    for (int t = envelope->t.count - 1; t >= 0; t--)
        sum = sum * turn + modes->history[wave * envelope->t.count + t];
    sum *= cexp(I * (detuning * envelope->t.start - omega * envelope->middle)) * dt * SPEED_OF_LIGHT * k[Z] /
           (size * waves->axis[Z].period * modes->count[X] * modes->count[Y]);
    if (envelope->is_potential)
        sum *= I * omega * ELECTRON_MASS * SPEED_OF_LIGHT / ELEMENTARY_CHARGE;
    electric[X] = sum * envelope->polarization[X];
    electric[Y] = sum * envelope->polarization[Y];
}
