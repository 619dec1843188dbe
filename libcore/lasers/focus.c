#include "libcore/lasers/focus.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

/* An envelope's pulse on a lattice across the beam, one frequency at a time. Distances are in m along the
 * beam from the envelope's plane. */
typedef struct {
    const Pulse *pulse;
    const int *count;
    ptrdiff_t points;
    double complex *wave; /* [x][y]: the amplitudes on the envelope's plane, per unit of wave number */
    double *lag;          /* [x][y]: k - kz */
    double complex *field;
    double *fluence;
    fftw_plan transform;
} Spot;

static void spot_free(Spot *spot)
{
    free(spot->wave);
    free(spot->lag);
    free(spot->field);
    free(spot->fluence);
    if (spot->transform)
        fftw_destroy_plan(spot->transform);
}

static Status spot_create(Spot *spot, const Pulse *pulse)
{
    const int *count = pulse->modes.count;
    *spot = (Spot){pulse, count, .points = (ptrdiff_t)count[X] * count[Y]};
    TRY(ALLOCATE(spot->wave, spot->points));
    TRY(ALLOCATE(spot->lag, spot->points));
    TRY(ALLOCATE(spot->field, spot->points));
    TRY(ALLOCATE(spot->fluence, spot->points));
    spot->transform = fftw_plan_dft(2, count, spot->field, spot->field, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(spot->transform, "FFTW cannot transform this envelope");
    return STATUS_OK;
}

/* The periods that a wave has across the lattice along an axis, with their sign. */
static int mode_of(const Spot *spot, ptrdiff_t point, int a)
{
    int index = (int)(a == X ? point / spot->count[Y] : point % spot->count[Y]);
    return 2 * index < spot->count[a] ? index : index - spot->count[a];
}

/* Takes the waves of the frequency c·size. */
static void spot_tune(const Spot *spot, double size)
{
    const Waves *waves = &spot->pulse->waves;
    const double complex *jones = spot->pulse->laser->envelope->polarization;
    double norm = hypot(cabs(jones[X]), cabs(jones[Y]));
#pragma omp parallel for schedule(dynamic, 256)
    for (ptrdiff_t n = 0; n < spot->points; n++) {
        double k[AXES] = {0};
        for (int a = X; a < Z; a++)
            k[a] = waves->axis[a].present ? 2 * M_PI * mode_of(spot, n, a) / waves->axis[a].period : 0;
        double across2 = square(k[X]) + square(k[Y]);
        spot->wave[n] = 0;
        if (!spot->pulse->modes.lit[n] || across2 >= square(size))
            continue;
        k[Z] = sqrt(square(size) - across2);
        double complex electric[2];
        waves->spectrum(electric, waves, k);
        spot->wave[n] = (electric[X] * conj(jones[X]) + electric[Y] * conj(jones[Y])) / norm * size / k[Z] *
                        waves->axis[Z].period / (2 * M_PI);
        spot->lag[n] = across2 / (size + k[Z]);
    }
}

/* Adds the fluence of the present frequency. */
static void spot_expose(const Spot *spot, double distance)
{
    for (ptrdiff_t n = 0; n < spot->points; n++)
        spot->field[n] = spot->wave[n] == 0 ? 0 : spot->wave[n] * cexp(-I * spot->lag[n] * distance);
    fftw_execute(spot->transform);
    for (ptrdiff_t n = 0; n < spot->points; n++)
        spot->fluence[n] += square_magnitude(spot->field[n]);
}

/* In points of the lattice. */
static double effective_area(const Spot *spot)
{
    double sum = 0, squares = 0;
    for (ptrdiff_t n = 0; n < spot->points; n++)
        sum += spot->fluence[n];
    for (ptrdiff_t n = 0; n < spot->points; n++)
        squares += square(spot->fluence[n] / sum);
    return 1 / squares;
}

static void spot_clear(const Spot *spot)
{
    memset(spot->fluence, 0, sizeof *spot->fluence * (size_t)spot->points);
}

static double area_at(const Spot *spot, double distance)
{
    spot_clear(spot);
    spot_expose(spot, distance);
    return effective_area(spot);
}

enum { SCAN_STEPS = 24 };

/* The step, from -SCAN_STEPS to SCAN_STEPS, with the least area. */
static int scan_areas(const Spot *spot, double step)
{
    int best = 0;
    double least = area_at(spot, 0);
    for (int n = -SCAN_STEPS; n <= SCAN_STEPS; n++) {
        double area = area_at(spot, n * step);
        best = area < least ? n : best;
        least = fmin(area, least);
    }
    return best;
}

/* By golden sections. */
static double narrow_down(const Spot *spot, double low, double high)
{
    const double golden = (sqrt(5) - 1) / 2;
    double inner = low + golden * (high - low), least = area_at(spot, inner);
    for (int n = 0; n < 24; n++) {
        double trial = low + high - inner, area = area_at(spot, trial);
        double better = area < least ? trial : inner, worse = area < least ? inner : trial;
        *(worse < better ? &low : &high) = worse;
        inner = better;
        least = fmin(area, least);
    }
    return inner;
}

/* That of the central frequency. */
static double find_focus(const Spot *spot)
{
    const Envelope *envelope = spot->pulse->laser->envelope;
    double k = envelope->central / SPEED_OF_LIGHT, rayleigh = k * square(envelope->waist) / 2;
    spot_tune(spot, k);

    /* The focus is no farther than it takes the beam to fill the samples, unless noise makes the beam seem
     * more divergent. Periodic waves repeat their spot, so the search ends half a Talbot length away. */
    double period = 0;
    for (int a = X; a < Z; a++)
        period = fmax(period, spot->pulse->waves.axis[a].period);
    double farthest = k * square(period) / (4 * M_PI);
    double range = fmin(farthest, rayleigh * envelope_reach(envelope).across / envelope->waist);
    int best = scan_areas(spot, range / SCAN_STEPS);
    while (abs(best) == SCAN_STEPS && range < farthest) {
        range = fmin(farthest, 4 * range);
        best = scan_areas(spot, range / SCAN_STEPS);
    }
    double distance = narrow_down(spot, (best - 1) * range / SCAN_STEPS, (best + 1) * range / SCAN_STEPS);
    /* Finer digits mean nothing. */
    double digit = pow(10, floor(log10(1e-3 * rayleigh)));
    return digit * round(distance / digit);
}

/* Where the fluence is highest, in periods of the lattice. Between its points, that is found as for a
 * Gaussian. */
static void find_brightest(double place[2], const Spot *spot)
{
    ptrdiff_t best = 0;
    for (ptrdiff_t n = 0; n < spot->points; n++)
        best = spot->fluence[n] > spot->fluence[best] ? n : best;
    for (int a = X; a < Z; a++) {
        int count = spot->count[a], index = (mode_of(spot, best, a) + count) % count;
        ptrdiff_t stride = a == X ? spot->count[Y] : 1;
        const double *line = spot->fluence + best - index * stride;
        double below = log(line[(index + count - 1) % count * stride] / spot->fluence[best]);
        double above = log(line[(index + 1) % count * stride] / spot->fluence[best]);
        double shift = (below - above) / (2 * (below + above));
        place[a] = (index + (isfinite(shift) ? shift : 0)) / count;
    }
}

static double complex spot_value(const Spot *spot, const double place[2], double distance)
{
    double complex sum = 0;
    for (ptrdiff_t n = 0; n < spot->points; n++)
        if (spot->wave[n] != 0)
            sum += spot->wave[n] *
                   cexp(I * (2 * M_PI * (mode_of(spot, n, X) * place[X] + mode_of(spot, n, Y) * place[Y]) -
                             spot->lag[n] * distance));
    return sum;
}

/* Of a periodic history, in samples: the time between the first and the last at which the intensity is half
 * of its peak. It is read from the darkest sample on. */
static double half_maximum_width(const double complex *history, int count, double peak)
{
    int darkest = 0;
    for (int n = 0; n < count; n++)
        darkest = cabs(history[n]) < cabs(history[darkest]) ? n : darkest;
    double first = NAN, last = NAN;
    for (int n = darkest; n < darkest + count; n++) {
        double before = square_magnitude(history[n % count]) - square(peak) / 2;
        double after = square_magnitude(history[(n + 1) % count]) - square(peak) / 2;
        if ((before < 0) != (after < 0)) {
            last = n + before / (before - after);
            first = fmin(first, last);
        }
    }
    return isnan(last) ? count : last - first;
}

/* Evenly spaced wave numbers that span the pulse's band. */
static Status sample_band(Samples *band, const Laser *laser, double distance)
{
    const double *limit = laser->envelope->band;
    double spacing = M_PI / pulse_reach(laser, distance).along;
    double count = ceil((limit[HIGH] - limit[LOW]) / SPEED_OF_LIGHT / spacing) + 1;
    REQUIRE(count < 1e7, "the pulse is far too long for its bandwidth; check the chirp");
    *band = (Samples){(int)count, limit[LOW] / SPEED_OF_LIGHT, spacing};
    return STATUS_OK;
}

/* The peak and the duration at the brightest point of the spot. */
static Status measure_history(PulseMeasures *measures, const Spot *spot, Samples band, double distance)
{
    enum { OVERSAMPLING = 32 };
    double place[2];
    find_brightest(place, spot);
    int count = OVERSAMPLING * band.count;
    OWNED double complex *history = NULL;
    TRY(ALLOCATE(history, count));
    for (int n = 0; n < band.count; n++) {
        spot_tune(spot, band.start + n * band.spacing);
        history[n] = band.spacing * spot_value(spot, place, distance);
    }
    fftw_plan transform = fftw_plan_dft_1d(count, history, history, FFTW_FORWARD, FFTW_ESTIMATE);
    REQUIRE(transform, "FFTW cannot transform this envelope");
    fftw_execute(transform);
    fftw_destroy_plan(transform);
    for (int n = 0; n < count; n++)
        measures->peak = fmax(measures->peak, cabs(history[n]));
    measures->duration = half_maximum_width(history, count, measures->peak) * 2 * M_PI /
                         (SPEED_OF_LIGHT * band.spacing * count);
    return STATUS_OK;
}

/* A Gaussian's effective area is √π·waist along each axis. */
static double find_waist(const Spot *spot)
{
    double area = effective_area(spot);
    int axes = 0;
    for (int a = X; a < Z; a++) {
        const WaveAxis *axis = &spot->pulse->waves.axis[a];
        area *= axis->present ? axis->period / spot->count[a] : 1;
        axes += axis->present;
    }
    return pow(area, 1.0 / axes) / sqrt(M_PI);
}

static Status measure_envelope(PulseMeasures *measures, const Pulse *pulse)
{
    const Laser *laser = pulse->laser;
    SCOPED(spot_free) Spot spot = {0};
    TRY(spot_create(&spot, pulse));
    bool is_beam = laser->gaussian.waist > 0;
    double distance = is_beam ? find_focus(&spot) : 0;
    Samples band = {0};
    TRY(sample_band(&band, laser, distance));
    spot_clear(&spot);
    for (int n = 0; is_beam && n < band.count; n++) {
        spot_tune(&spot, band.start + n * band.spacing);
        spot_expose(&spot, distance);
    }
    measures->focus = laser->focus + distance * pulse->waves.cosine;
    if (fabs(measures->focus) < 1e-12 * fabs(distance)) /* rounding */
        measures->focus = 0;
    measures->waist = is_beam ? find_waist(&spot) : 0;
    measures->cut_peak = pulse->modes.cut_peak;
    return measure_history(measures, &spot, band, distance);
}

Status pulse_measure(PulseMeasures *measures, const Pulse *pulse, double mean_square)
{
    const Laser *laser = pulse->laser;
    *measures = (PulseMeasures){.energy = VACUUM_PERMITTIVITY * mean_square * pulse_area(pulse) *
                                          pulse->waves.axis[Z].period,
                                .cut_peak = 1};
    if (laser->envelope)
        return measure_envelope(measures, pulse);
    const Gaussian *shape = &laser->gaussian;
    double stretch = hypot(1, 2 * laser->chirp * square(SPEED_OF_LIGHT / shape->length));
    measures->focus = laser->focus;
    measures->peak = laser->amplitude * gaussian_peak(shape) / sqrt(stretch);
    measures->waist = shape->waist;
    measures->duration = stretch * shape->length * sqrt(2 * M_LN2) / SPEED_OF_LIGHT;
    return STATUS_OK;
}
