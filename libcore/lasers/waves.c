#include "libcore/lasers/waves.h"

#include "libcore/base/memory.h"

#include <stdlib.h>

/* The next size that Fourier transforms are quick at. */
static int smooth_size(int size)
{
    for (;; size++) {
        int rest = size;
        for (int prime = 2; prime <= 7; prime++)
            while (rest % prime == 0)
                rest /= prime;
        if (rest == 1)
            return size;
    }
}

static Status wave_axis_create(WaveAxis *waves, const Axis *axis, const Stencil *difference,
                               const double extent[SIDES], bool wraps)
{
    *waves = (WaveAxis){.present = axis->cells > 0, .modes = max_int(1, axis->cells)};
    if (waves->present && (!wraps || !axis_is_periodic(axis) || axis_is_stretched(axis))) {
        double low = fmin(axis_position(axis, 0), extent[LOW]);
        double high = fmax(axis_position(axis, axis->cells), extent[HIGH]);
        double cells = (high - low) / axis->spacing + MAX_ORDER;
        REQUIRE(cells < 1e8, "the pulse is far too large for the box, or too far from it; check the units");
        waves->modes = smooth_size((int)cells);
    }
    waves->period = waves->modes * axis->spacing;
    TRY(ALLOCATE(waves->k, waves->modes));
    TRY(ALLOCATE(waves->seen, waves->modes));

    for (int m = 1; m < waves->modes; m++) {
        waves->k[m] = 2 * M_PI * (2 * m < waves->modes ? m : m - waves->modes) / waves->period;
        waves->seen[m] = stencil_wave_number(difference, waves->k[m] * axis->spacing) / axis->spacing;
    }
    return STATUS_OK;
}

Status waves_create(Waves *waves, const Grid *grid, const Scheme *scheme, double extent[AXES][SIDES],
                    const bool wraps[AXES])
{
    *waves = (Waves){.grid = grid};
    for (int a = 0; a < AXES; a++) {
        Stencil difference = scheme_difference(scheme, a, true);
        TRY(wave_axis_create(&waves->axis[a], &grid->axis[a], &difference, extent[a], wraps[a]));
    }
    REQUIRE((double)waves->axis[X].modes * waves->axis[Y].modes < 2e8,
            "the pulse is far wider than the box; check the waist and the focus");
    return STATUS_OK;
}

void waves_free(Waves *waves)
{
    for (int a = 0; a < AXES; a++) {
        free(waves->axis[a].k);
        free(waves->axis[a].seen);
    }
}

bool waves_are_lit(const Waves *waves, int m)
{
    return waves->axis[Z].k[m] >= waves->band[LOW] && waves->axis[Z].k[m] <= waves->band[HIGH];
}

/* A wave vector in the beam's axes. */
static void turn_to_beam(double k[AXES], const Waves *waves)
{
    double x = k[X], z = k[Z];
    k[X] = waves->cosine * x - waves->sine * z;
    k[Z] = waves->sine * x + waves->cosine * z;
}

bool waves_look_up(double k[AXES], double seen[AXES], const Waves *waves, const int mode[AXES])
{
    for (int a = 0; a < AXES; a++) {
        if (2 * mode[a] == waves->axis[a].modes)
            return false;
        k[a] = waves->axis[a].k[mode[a]];
        seen[a] = waves->axis[a].seen[mode[a]];
    }
    return true;
}

/* From k·E = 0 and c·B = k × E / |k|. */
bool waves_polarise(double complex field[COMPONENTS], const Waves *waves, const double grid_k[AXES],
                    const double grid_seen[AXES])
{
    double k[AXES] = {grid_k[X], grid_k[Y], grid_k[Z]},
           seen[AXES] = {grid_seen[X], grid_seen[Y], grid_seen[Z]};
    turn_to_beam(k, waves);
    turn_to_beam(seen, waves);
    if (k[X] == 0 && k[Y] == 0 && k[Z] == 0) /* the mean of a plane wave, which moves with the rest */
        seen[Z] = 1;
    else if (fmin(k[Z], seen[Z]) < M_PI / waves->axis[Z].period)
        return false;
    waves->spectrum(field, waves, k);
    if (field[EX] == 0 && field[EY] == 0)
        return false;

    field[EZ] = -(seen[X] * field[EX] + seen[Y] * field[EY]) / seen[Z];
    double size = sqrt(square(seen[X]) + square(seen[Y]) + square(seen[Z]));
    for (int a = 0; a < AXES; a++) {
        int next = (a + 1) % AXES, last = (a + 2) % AXES;
        field[BX + a] = (seen[next] * field[last] - seen[last] * field[next]) / size;
    }
    for (int first = EX; first <= BX; first += AXES) {
        double complex x = field[first + X], z = field[first + Z];
        field[first + X] = waves->cosine * x + waves->sine * z;
        field[first + Z] = waves->cosine * z - waves->sine * x;
    }
    return true;
}

void waves_carry(double complex field[COMPONENTS], const Waves *waves, const double k[AXES], double z)
{
    double size = sqrt(square(k[X]) + square(k[Y]) + square(k[Z]));
    double complex turn = cexp(I * (k[Z] * (z - waves->focus) - size * waves->travel));
    for (int c = 0; c < COMPONENTS; c++)
        field[c] *= turn;
}
