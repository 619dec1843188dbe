#include "libcore/loading/sampler.h"

#include "libcore/base/memory.h"
#include "libcore/loading/quadrature.h"

#include <float.h>
#include <stdlib.h>

/* A lattice keeps the density of its places where that is the mean around them, to this fraction. On a smooth
 * profile those values are better than means, which would widen it. */
static const double smooth_tolerance = 1e-3, broken_tolerance = 1e-10;

/* A particle moves to the centre of its charge if that is so many lattice spacings away. */
static const double least_move = 0.02;

Status sampler_create(Sampler *sampler, const Species *species, const Grid *grid, int shape)
{
    const Recipe *recipe = &species->recipe;
    *sampler = (Sampler){.species = species,
                         .key = random_key(recipe->seed, species->name),
                         .per_cell = recipe->per_cell[X] * recipe->per_cell[Y] * recipe->per_cell[Z]};
    TRY(density_create(&sampler->density, recipe, grid));
    if (grid_is_cylindrical(grid))
        TRY(ring_lattice_create(&sampler->rings, recipe->per_cell[X], shape));
    return RESIZE(sampler->sites, sampler->per_cell);
}

void sampler_free(Sampler *sampler)
{
    density_free(&sampler->density);
    free(sampler->sites);
}

/* Never so near an edge that rounding moves it into the next cell, which another thread may own. */
static double inside_cell(double fraction)
{
    return fraction < 1e-7 ? 1e-7 : fraction > 1 - 1e-7 ? 1 - 1e-7 : fraction;
}

/* The part of the cell that belongs to a point of the lattice. */
static Box lattice_box(const Sampler *sampler, const int point[AXES])
{
    const int *per_cell = sampler->species->recipe.per_cell;
    Box box = sampler->cell;
    FOR_EACH_MESH_AXIS(a, sampler->density.grid) {
        box.low[a] = sampler->cell.low[a] + (double)point[a] / per_cell[a];
        box.high[a] = sampler->cell.low[a] + (point[a] + 1.0) / per_cell[a];
    }
    return box;
}

/* Gives a site the charge of its part of the cell, and a place where that charge is. `fraction` holds its
 * random numbers. */
static void fit_site(Site *site, Sampler *sampler, const int point[AXES], const double fraction[AXES])
{
    const Grid *grid = sampler->density.grid;
    Box box = lattice_box(sampler, point);
    int azimuths = 1;
    if (grid_is_cylindrical(grid)) {
        box.low[Y] = box.high[Y] = site->position[Y];
        azimuths = sampler->species->recipe.per_cell[Y];
    }
    bool random = sampler->species->recipe.random;
    if (!random && density_texture(&sampler->density, &box) != DENSITY_ROUGH)
        return;
    Random lots = random_apart(sampler->key, site->id);
    const Integral integral = density_integral(&sampler->density, &box, random ? random_uniform(&lots) : 0);
    sampler->unresolved |= integral.unresolved || integral.singular;
    double mean = integral.amount * sampler->per_cell / azimuths,
           error = fabs(site->density * site->share * cell_stretch(grid, site->position) - mean);
    if (integral.singular || !isfinite(mean) ||
        (!random && error <= (integral.broken ? broken_tolerance : smooth_tolerance) * mean))
        return;
    sampler->on_lattice = false;
    site->share = 1;
    FOR_EACH_MESH_AXIS(a, grid) {
        const Box *drawn = &integral.drawn;
        double place = random ? drawn->low[a] + fraction[a] * (drawn->high[a] - drawn->low[a])
                              : box.low[a] + integral.moment[a] / integral.amount;
        if (mean > 0 && (random || fabs(place - site->position[a]) > least_move * (box.high[a] - box.low[a])))
            site->position[a] = sampler->cell.low[a] + inside_cell(place - sampler->cell.low[a]);
    }
    site->density = mean / cell_stretch(grid, site->position);
}

/* Each ring is turned by another angle, so that the particles form no spokes. These steps fill a circle
 * evenly (the inverse powers of the root of g³ = g + 1). */
static void place_on_ring(Site *site, const Sampler *sampler, const int64_t cell[AXES], const int point[AXES])
{
    const int *per_cell = sampler->species->recipe.per_cell;
    int64_t number = cell[X] * per_cell[X] + point[X], plane = cell[Z] * per_cell[Z] + point[Z];
    const Ring ring = ring_lattice_at(&sampler->rings, number);
    double offset = fmod(0.7548776662466927 * (double)number + 0.5698402909980532 * (double)plane, 1);
    site->position[X] = (double)cell[X] + inside_cell(ring.radius - (double)cell[X]);
    site->position[Y] = (point[Y] + inside_cell(offset)) / per_cell[Y];
    site->share = ring.area * per_cell[X] / site->position[X];
}

static bool varies(const Density *density)
{
    return density->varies[X] || density->varies[Y] || density->varies[Z];
}

Status sampler_fill(Sampler *sampler, const int64_t cell[AXES])
{
    Density *density = &sampler->density;
    const Grid *grid = density->grid;
    const Recipe *recipe = density->recipe;
    FOR_EACH_AXIS(a, grid) {
        sampler->cell.low[a] = grid->axis[a].origin + (double)cell[a];
        sampler->cell.high[a] = sampler->cell.low[a] + 1;
    }
    sampler->count = 0;
    sampler->on_lattice = !recipe->random;
    sampler->texture = varies(density) ? density_texture(density, &sampler->cell) : DENSITY_SMOOTH;
    if (sampler->texture == DENSITY_ZERO) {
        /* The bounds are 0 too where a root has no value, which must not pass for vacuum. */
        const Box *box = &sampler->cell;
        double middle[AXES], value;
        for (int a = 0; a < AXES; a++)
            middle[a] = (box->low[a] + box->high[a]) / 2;
        return density_at(&value, density, middle);
    }
    int64_t id = cell[Z];
    for (int a = X; a < Z; a++)
        id = id * max_int(1, grid->axis[a].cells) + cell[a];
    id *= sampler->per_cell;

    FOR_EACH_POINT(point, recipe->per_cell) {
        Site *site = &sampler->sites[sampler->count];
        *site = (Site){.share = 1, .id = id, .random = random_for(sampler->key, id)};
        id++;
        double fraction[AXES] = {0};
        FOR_EACH_AXIS(a, grid) {
            fraction[a] = recipe->random ? inside_cell(random_uniform(&site->random))
                                         : (point[a] + 0.5) / recipe->per_cell[a];
            site->position[a] = grid->axis[a].origin + ((double)cell[a] + fraction[a]);
        }
        if (grid_is_cylindrical(grid) && !recipe->random)
            place_on_ring(site, sampler, cell, point);
        TRY(density_at(&site->density, density, site->position));
        if (sampler->texture == DENSITY_ROUGH)
            fit_site(site, sampler, point, fraction);
        sampler->count += site->density > 0;
    }
    if (recipe->random && sampler->texture == DENSITY_SMOOTH && sampler->count && varies(density))
        sampler_scale(sampler, sampler_true_amount(sampler) / sampler_amount(sampler));
    return STATUS_OK;
}

double sampler_amount(const Sampler *sampler)
{
    double sum = 0;
    for (const Site *site = sampler->sites; site < sampler->sites + sampler->count; site++)
        sum += site->density * site->share * cell_stretch(sampler->density.grid, site->position);
    return sum / sampler->per_cell;
}

static double true_amount_in(Sampler *sampler, const Box *box)
{
    if (sampler->texture == DENSITY_SMOOTH)
        return smooth_integral(&sampler->density, box);
    const Integral integral = density_integral(&sampler->density, box, 0);
    return integral.singular ? NAN : integral.amount;
}

double sampler_true_amount(Sampler *sampler)
{
    if (sampler->count == 0 || !varies(&sampler->density))
        return sampler_amount(sampler);
    const Grid *grid = sampler->density.grid;
    int azimuths = grid_is_cylindrical(grid) && sampler->density.varies[Y] ? 4 * grid_modes(grid) : 1;
    double amount = 0;
    for (int n = 0; n < azimuths; n++) {
        Box box = sampler->cell;
        if (grid_is_cylindrical(grid))
            box.low[Y] = box.high[Y] = (n + 0.5) / azimuths;
        amount += true_amount_in(sampler, &box) / azimuths;
    }
    return sampler->texture == DENSITY_SMOOTH || amount > 0 ? amount : sampler_amount(sampler);
}

void sampler_scale(Sampler *sampler, double factor)
{
    if (!isfinite(factor) || factor <= 0 || fabs(factor - 1) <= 64 * DBL_EPSILON)
        return;
    for (int n = 0; n < sampler->count; n++)
        sampler->sites[n].density *= factor;
}

double site_weight(const Site *site, const Sampler *sampler, double critical)
{
    double weight = site->density / (critical * sampler->per_cell);
    if (grid_is_cylindrical(sampler->density.grid))
        return weight * site->share * cell_stretch(sampler->density.grid, site->position);
    for (int a = X; a < Z; a++) {
        const Axis *axis = &sampler->density.grid->axis[a];
        weight *= axis_slope(axis, site->position[a] - axis->origin);
    }
    return weight;
}
