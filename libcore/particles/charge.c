#include "libcore/particles/charge.h"

#include "libcore/particles/shape.h"

void deposit_particle(const Field *density, int shape, const Tile *tile, const TilePlace *place, int index,
                      double factor)
{
    int first[AXES] = {0}, nodes[AXES] = {1, 1, 1};
    Real weight[AXES][MAX_SHAPE + 1] = {{1}, {1}, {1}};
    for (int a = 0; a < AXES; a++) {
        if (!tile->column[POSITION + a])
            continue;
        Real coordinate = shape_coordinate(shape, tile->column[POSITION + a][index]);
        int whole = (int)coordinate;
        shape_weights(shape, coordinate - (Real)whole, weight[a]);
        first[a] = place->corner[a] + whole - shape_margin(shape);
        nodes[a] = shape + 1;
    }
    Real amount = (Real)factor * tile->column[WEIGHT][index];
    for (int i = 0; i < nodes[X]; i++)
        for (int j = 0; j < nodes[Y]; j++) {
            Real *row = field_row(density, first[X] + i, first[Y] + j) + first[Z];
            for (int k = 0; k < nodes[Z]; k++)
                row[k] += amount * weight[X][i] * weight[Y][j] * weight[Z][k];
        }
}

void deposit_species(const Field *density, int shape, const Species *species, const Grid *grid, double factor)
{
    Tiling tiling = tiling_of(grid);
#pragma omp parallel
    for (int colour = 0; colour < TILE_COLOURS; colour++) {
#pragma omp for schedule(dynamic)
        for (int n = 0; n < tiling_colour_count(&tiling, colour); n++) {
            int t = tiling_colour_tile(&tiling, colour, n);
            TilePlace place = tiling_place(&tiling, t);
            for (int p = 0; p < species->tiles[t].count; p++)
                deposit_particle(density, shape, &species->tiles[t], &place, p, factor);
        }
    }
}
