#include "libcore/boost/light_entry.h"

#include "libcore/analysis/moments.h"
#include "libcore/base/constants.h"
#include "libcore/boost/bunches.h"
#include "libcore/boost/transverse_series.h"
#include "libcore/maxwell/boosted.h"

/* In the solver's units. */
typedef struct {
    const LightWaves *waves;
    double speed, cell, laboratory_cell;
    double vacuum; /* the length over which the light diffracts freely before it reaches its place */
} Entry;

typedef struct {
    double frequency, along, cosine; /* in the laboratory */
    double per_cell;                 /* radians, on the boosted grid */
    double passed;                   /* the share of its amplitude that is sent */
} PlaneWave;

static PlaneWave plane_wave(const Entry *entry, int n, double across2)
{
    /* The bump hardly drives a wave beyond the first, and one beyond the second is all but evanescent. */
    const double most_per_cell = 1.9, least_cosine = 0.4;
    double k = entry->waves->lowest + n * entry->waves->spacing;
    PlaneWave wave = {.frequency = entry->waves->antenna ? k : sqrt(k * k + across2),
                      .along = entry->waves->antenna ? sqrt(fmax(0, k * k - across2)) : k};
    wave.cosine = wave.along / wave.frequency;
    wave.per_cell = (wave.along - entry->speed * wave.frequency) * entry->cell;
    wave.passed =
        erfc((fabs(wave.per_cell) - most_per_cell) / 0.12) * erfc((least_cosine - wave.cosine) / 0.08) / 4;
    return wave;
}

static double complex passed_share(const void *context, int n, double across2)
{
    return plane_wave(context, n, across2).passed;
}

/* D is the curl of B/(-iω), and H that of E/(iω). A source with a wave's own D and H sends it with the bump's
 * gain, over the speed at which it leaves the sheet. */
static double complex pattern_factor(const void *context, int n, double across2)
{
    const Entry *entry = context;
    const Antenna *original = entry->waves->antenna;
    const PlaneWave wave = plane_wave(entry, n, across2);
    if (wave.passed < 1e-9)
        return 0;
    double leaving = wave.cosine / (1 - entry->speed * wave.cosine) + (original ? 0 : 1 / entry->speed);
    double complex field = original
                               ? I * wave.frequency * entry->laboratory_cell *
                                     antenna_gain(original->reach, wave.along * entry->laboratory_cell, false)
                               : 1;
    double traced_back = entry->waves->is_bound ? 0 : (wave.frequency - wave.along) * entry->vacuum;
    return wave.passed * field * cexp(I * traced_back) * leaving /
           (I * wave.frequency * entry->cell * antenna_gain(MIN_ANTENNA_REACH, wave.per_cell, false));
}

static Status find_loss(double *lost, const Entry *entry, const Operators *operators)
{
    const LightWaves *waves = entry->waves;
    SCOPED(components_free) Field passed[COMPONENTS] = {0};
    TRY(waves_multiply(passed, waves, operators, passed_share, entry));
    double forward = 0;
    for (int c = EX; c <= EY; c++)
        forward += waves_energy(&passed[c], boost_sign(c), &passed[boost_partner(c)], &waves->grid) / 2;
    for (int c = EZ; c <= BZ; c += AXES)
        forward += waves_energy(&passed[c], 0, NULL, &waves->grid);
    *lost = waves->share * (1 - forward / waves->energy);
    return STATUS_OK;
}

/* The sheet lies ENTRY_LEAD cells upstream of the light that it stands for. In mid-plasma it is further by
 * the lead. */
static void place_antenna(Antenna *antenna, const LightWaves *waves, const Axis *laboratory, const Axis *z)
{
    const Antenna *original = waves->antenna;
    double speed = boost_speed(z->boost);
    double place = original ? axis_position(laboratory, (double)(original->node - laboratory->shift))
                            : waves->range[LOW];
    double lead = original ? 0 : z->boost.lead;
    place -= SPEED_OF_LIGHT * lead;
    double delay = lead + (speed * place + ENTRY_LEAD * laboratory->spacing) / SPEED_OF_LIGHT;
    double unit = angular_frequency(waves->grid.wavelength) / (original ? 1 : speed);
    *antenna = (Antenna){.offset = place / z->spacing - z->origin - ENTRY_LEAD,
                         .speed = original ? 0 : -SPEED_OF_LIGHT / (speed * z->spacing),
                         .reach = MIN_ANTENNA_REACH,
                         .epoch = (original ? original->epoch : z->boost.start) - delay,
                         .lowest = waves->lowest * unit,
                         .spacing = waves->spacing * unit,
                         .frequencies = waves->count};
    antenna->start = original
                         ? fmax(original->start, z->boost.start) - delay
                         : antenna->epoch - speed * (waves->range[HIGH] - waves->range[LOW]) / SPEED_OF_LIGHT;
    antenna->end = antenna->tail = original ? original->end - delay : antenna->epoch;
    antenna->middle = (antenna->start + antenna->end) / 2;
}

/* In mid-plasma, the pulse is taken to keep its shape where it has plasma to guide it. That is in the box,
 * and over half of the fresh plasma's ramp, which is itself half of the lead. */
static double vacuum_length(const LightWaves *waves, const State *laboratory, const Grid *boosted)
{
    const Axis *z = &laboratory->grid.axis[Z];
    double lead = waves->antenna ? 0 : SPEED_OF_LIGHT * boosted->axis[Z].boost.lead, unguided = 0;
    if (lead > 0)
        unguided = 0.75 * lead -
                   fmax(0, state_centroid(laboratory).position[Z] - axis_position(z, axis_edge(z, LOW)));
    return ENTRY_LEAD * grid_spacing(boosted, Z) + unguided / z->spacing * grid_spacing(&laboratory->grid, Z);
}

Status light_make_antenna(Antenna *antenna, double *lost, const LightWaves *waves, const State *laboratory,
                          const Grid *boosted)
{
    const Entry entry = {waves, boost_speed(boosted->axis[Z].boost), grid_spacing(boosted, Z),
                         grid_spacing(&laboratory->grid, Z), vacuum_length(waves, laboratory, boosted)};
    if (waves->share > 0)
        TRY(find_loss(lost, &entry, &laboratory->operators));
    SCOPED(components_free) Field potential[COMPONENTS] = {0};
    TRY(waves_multiply(potential, waves, &laboratory->operators, pattern_factor, &entry));
    place_antenna(antenna, waves, &laboratory->grid.axis[Z], &boosted->axis[Z]);
    TRY(antenna_allocate(antenna, boosted));
    FOR_EACH_TRANSVERSE(c)
        field_add(&antenna->term[c], (Real)boost_sign(c), &potential[boost_partner(c)]);
    field_add(&antenna->term[EZ], 1, &potential[EZ]);
    field_add(&antenna->term[BZ], -1, &potential[BZ]);
    return STATUS_OK;
}
