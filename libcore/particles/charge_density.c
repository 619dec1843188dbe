#include "libcore/particles/charge_density.h"

#include "libcore/grid/harmonics.h"

Footprint footprint_of(int shape, const Tile *tile, const TilePlace *place, int index)
{
    Footprint footprint = footprint_of_point();
    for (int a = 0; a < AXES; a++)
        if (tile->column[POSITION + a] && (a != Y || !place->harmonics))
            footprint_spread(&footprint, a, shape, place->corner[a], tile->column[POSITION + a][index]);
    footprint.harmonics = place->harmonics;
    if (place->harmonics && tile->column[POSITION + Y])
        footprint.turns = position_joined(
            guarded_load(tile->column[POSITION + Y], tile->position_guards, Y, index), place->format[Y]);
    return footprint;
}

void deposit_footprint(const Field *density, const Footprint *footprint, Real amount)
{
    const int *first = footprint->first;
    double harmonic[MAX_HARMONICS];
    int rows = footprint->harmonics ? footprint->harmonics : footprint->nodes[Y];
    if (footprint->harmonics)
        harmonics_at(harmonic, rows, azimuth_of(footprint->turns), 2);
    for (int i = 0; i < footprint->nodes[X]; i++)
        for (int j = 0; j < rows; j++) {
            Real *row = field_row(density, first[X] + i, first[Y] + j) + first[Z];
            Real share = amount * footprint->weight[X][i] *
                         (footprint->harmonics ? (Real)harmonic[j] : footprint->weight[Y][j]);
            for (int k = 0; k < footprint->nodes[Z]; k++)
                row[k] += share * footprint->weight[Z][k];
        }
}

void deposit_particle(const Field *density, int shape, const Tile *tile, const TilePlace *place, int index,
                      double factor)
{
    Footprint footprint = footprint_of(shape, tile, place, index);
    deposit_footprint(density, &footprint, (Real)factor * tile->column[WEIGHT][index]);
}

static void deposit_each(const Field *density, int shape, const Species *species, const Grid *grid,
                         double factor, bool charges)
{
    Tiling tiling = tiling_of(grid);
#pragma omp parallel
    for (int colour = 0; colour < TILE_COLOURS; colour++) {
#pragma omp for schedule(dynamic)
        for (int n = 0; n < tiling_colour_count(&tiling, colour); n++) {
            int t = tiling_colour_tile(&tiling, colour, n);
            TilePlace place = tiling_place(&tiling, t);
            for (int p = 0; p < species->tiles[t].count; p++)
                deposit_particle(density, shape, &species->tiles[t], &place, p,
                                 charges ? tile_source(species, &species->tiles[t], p) : factor);
        }
    }
}

void deposit_species(const Field *density, int shape, const Species *species, const Grid *grid, double factor)
{
    deposit_each(density, shape, species, grid, factor, false);
}

void deposit_charge(const Field *density, int shape, const Species *species, const Grid *grid)
{
    deposit_each(density, shape, species, grid, 1, true);
}

typedef struct {
    const Field *plane;
    const Species *species;
    int species_count, shape;
    const FilterRow *row;
} Projection;

static void project_tile(const Projection *projection, const Species *species, const Tiling *tiling, int t)
{
    const FilterRow *row = projection->row;
    const Tile *tile = &species->tiles[t];
    TilePlace place = tiling_place(tiling, t);
    int nearest = row->first - PARTICLE_HALO - place.corner[Z];
    for (int p = 0; nearest < tiling->cells[Z] && p < tile->count; p++) {
        if (tile->column[POSITION + Z][p] < (Real)nearest)
            continue;
        Footprint footprint = footprint_of(projection->shape, tile, &place, p);
        footprint_project(&footprint, row->first, row->count, row->weight);
        deposit_footprint(projection->plane, &footprint,
                          (Real)tile_source(species, tile, p) * tile->column[WEIGHT][p]);
    }
}

static Status project_tile_row(const void *context, const Tiling *tiling, int first_tile)
{
    const Projection *projection = context;
    for (int s = 0; s < projection->species_count; s++)
        for (int t = first_tile; t < first_tile + tiling->count[Z]; t++)
            project_tile(projection, &projection->species[s], tiling, t);
    return STATUS_OK;
}

void deposit_on_plane(const Field *plane, const Species *species, int species_count, const Grid *grid,
                      int shape, const FilterRow *row)
{
    Tiling tiling = tiling_of(grid);
    tiling_each_row(&tiling, project_tile_row, &(Projection){plane, species, species_count, shape, row});
}
