#include "libcore/analysis/spectrum.h"

#include "libcore/analysis/moments.h"
#include "libcore/base/memory.h"

#include <complex.h>
#include <fftw3.h>
#include <stdlib.h>

Status wave_spectrum(Section *spectrum, const Section *section, double wavelength)
{
    int rows = section->rows, columns = section->columns / 2 + 1, centre = rows / 2;
    *spectrum = (Section){rows, columns, .name = {"harmonic_x", "harmonic_z"}, .unit = {"", ""}};
    spectrum->spacing[0] = !section->name[0] ? 1 : wavelength / (rows * section->spacing[0]);
    spectrum->spacing[1] = wavelength / (section->columns * section->spacing[1]);
    spectrum->start[0] = -centre * spectrum->spacing[0];
    OWNED fftw_complex *modes = NULL;
    TRY(ALLOCATE(modes, (size_t)rows * (size_t)columns));
    TRY(ALLOCATE(spectrum->values, (size_t)rows * (size_t)columns));
    fftw_plan plan = fftw_plan_dft_r2c_2d(rows, section->columns, section->values, modes, FFTW_ESTIMATE);
    REQUIRE(plan, "FFTW cannot transform this grid");
    fftw_execute(plan);
    fftw_destroy_plan(plan);

    double unit = 1 / (square((double)rows * section->columns) * spectrum->spacing[0] * spectrum->spacing[1]);
    for (ptrdiff_t row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            double complex mode = modes[(row + rows - centre) % rows * columns + column];
            bool has_conjugate = column > 0 && 2 * column != section->columns;
            spectrum->values[row * columns + column] =
                (1 + has_conjugate) * unit * (square(creal(mode)) + square(cimag(mode)));
        }
    return STATUS_OK;
}

double highest_energy(const Species *species, const Grid *grid)
{
    double highest = 0;
    FOR_EACH_PARTICLE(each, species, grid)
        highest = fmax(highest, kinetic_energy(&each.particle, species));
    return highest;
}

void energy_spectrum(double *per_energy, int bins, double low, double high, const Species *species,
                     const Grid *grid)
{
    double width = (high - low) / bins, unit = species_weight_unit(grid) / width;
    FOR_EACH_PARTICLE(each, species, grid) {
        double energy = kinetic_energy(&each.particle, species);
        if (energy >= low && energy <= high)
            per_energy[min_int((int)((energy - low) / width), bins - 1)] +=
                unit * each.particle.value[WEIGHT];
    }
}
