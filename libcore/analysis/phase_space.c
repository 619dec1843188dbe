#include "libcore/analysis/phase_space.h"

#include "libcore/analysis/particle_filter.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

enum { ROW_BINS = 150, COLUMN_BINS = 240 };

typedef struct {
    Formula coordinate[2], where;
    double range[2][SIDES];
} Binning;

static void binning_free(Binning *binning)
{
    formula_free(&binning->coordinate[0]);
    formula_free(&binning->coordinate[1]);
    formula_free(&binning->where);
}

/* Widens the ranges to hold a particle, or if the section has its bins, adds it to one. */
static Status take(Section *section, Binning *binning, const Particle *particle, const Species *species,
                   const Grid *grid)
{
    bool passes = false;
    TRY(particle_passes(&passes, &binning->where, 1, particle, species, grid));
    ptrdiff_t bin = 0;
    for (int side = 0; passes && side < 2; side++) {
        double value = 0, *range = binning->range[side];
        TRY(particle_evaluate(&value, &binning->coordinate[side], particle, species, grid));
        range[LOW] = fmin(range[LOW], value);
        range[HIGH] = fmax(range[HIGH], value);
        int bins = side ? COLUMN_BINS : ROW_BINS;
        if (section->values)
            bin =
                bin * bins +
                (int)fmax(0, fmin(round((value - section->start[side]) / section->spacing[side]), bins - 1));
    }
    if (passes && section->values)
        section->values[bin] += species_weight_unit(grid) * particle->value[WEIGHT];
    return STATUS_OK;
}

static Status go_through(Section *section, Binning *binning, const Species *species, const Grid *grid)
{
    Mirrors mirrors = grid_mirrors(grid);
    FOR_EACH_PARTICLE(each, species, grid)
        FOR_EACH_IMAGE(image, mirrors) {
            const Particle particle = particle_image(each.particle, image);
            TRY(take(section, binning, &particle, species, grid));
        }
    return STATUS_OK;
}

static const char *unit_of(const char *formula)
{
    static const char *const momenta[] = {"ux", "uy", "uz", NULL};
    return name_index(formula, axis_names) >= 0 ? "m" : name_index(formula, momenta) >= 0 ? "mc" : "";
}

Status phase_space(Section *section, const State *state, const Species *species, const char *const formula[2],
                   const char *where)
{
    SCOPED(binning_free) Binning binning = {.range = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    TRY(particle_formula_create(&binning.where, where, state));
    for (int side = 0; side < 2; side++)
        TRY(particle_formula_create(&binning.coordinate[side], formula[side], state));
    *section = (Section){ROW_BINS, COLUMN_BINS, .name = {formula[0], formula[1]}};
    TRY(go_through(section, &binning, species, &state->grid));
    for (int side = 0; side < 2; side++) {
        const double *range = binning.range[side];
        double middle = range[LOW] <= range[HIGH] ? range[LOW] / 2 + range[HIGH] / 2 : 0;
        double width = fmax(1.06 * (range[HIGH] - range[LOW]), 1e-6 * fabs(middle));
        int bins = side ? COLUMN_BINS : ROW_BINS;
        section->unit[side] = unit_of(formula[side]);
        section->spacing[side] = (isnormal(width) ? width : 1) / bins;
        section->start[side] = middle - 0.5 * (bins - 1) * section->spacing[side];
    }
    TRY(ALLOCATE(section->values, section_points(section)));
    return go_through(section, &binning, species, &state->grid);
}
