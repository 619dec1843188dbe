/* A kind of particle, and its particles, tile by tile. */
#pragma once

#include "libcore/grid/field.h"
#include "libcore/particles/recipe.h"
#include "libcore/particles/tile.h"

typedef char OptionalName[32];

/* Each particle of an ionisable species has its own charge, in its first optional column. */
enum { CHARGE_STATE = COLUMNS, HEAVIEST_ELEMENT = 54 };
extern const char charge_state_name[];

/* It owns all that it points to. */
typedef struct Species {
    char *name;
    double charge, mass; /* in e and electron masses */
    int element; /* the atomic number if it is ionisable, and `charge` is then that as loaded; else 0 */
    char *
        electrons; /* the species that its electrons go to: NAME, or by the charge they leave, NAME,6:OTHER */
    bool immobile;
    bool test;              /* makes no field */
    bool ballistic;         /* feels only external fields */
    double momentum_offset; /* s: the time of the momenta minus that of the positions */
    double peak_density;    /* m⁻³: the highest loaded so far */
    Recipe recipe;
    int optional_columns;
    OptionalName optional_name[MAX_OPTIONAL_COLUMNS];
    Tile *tiles;
    int tile_count;
    struct Event *waiting; /* in a boosted frame: those yet to enter, the next one last. Each rank has all */
    int waiting_count;
    struct GpuParticles *on_gpu; /* the particles on a GPU, which its back end owns */
    int64_t total,
        earlier;   /* from species_count_globally: the particles of all ranks, and of those before this one */
    Field density; /* in nc, in a view that keeps it */
    bool unlisted; /* in a slice that keeps no more than that */
} Species;

static inline bool species_is_plasma(const Species *species)
{
    return species->recipe.density > 0;
}

/* The electrons that ionisation frees are neither. */
static inline bool species_is_bunch(const Species *species)
{
    return !species_is_plasma(species) && species->recipe.bare;
}

/* The charge that the fields see. */
static inline double species_source(const Species *species)
{
    return species->test ? 0 : species->charge;
}

/* In e, of a particle with these columns. */
static inline double particle_charge(const Species *species, const double value[MAX_COLUMNS])
{
    return species->element ? value[CHARGE_STATE] : species->charge;
}

/* As species_source, for one particle of a tile. */
static inline double tile_source(const Species *species, const Tile *tile, int index)
{
    return species->element ? tile->column[CHARGE_STATE][index] : species_source(species);
}

/* The electrons that one of its particles counts as in the plasma frequency, `stripped` or as it was loaded.
 */
static inline double species_stiffness(const Species *species, bool stripped)
{
    return (species->immobile ? 0 : square(species->charge) / species->mass) +
           (stripped && species->element ? species->element - species->charge : 0);
}

/* The charge that a push works with. That of an ionisable species is multiplied by each particle's. */
static inline double species_unit_charge(const Species *species)
{
    return species->element ? 1 : species->charge;
}

/* q/m times half the time that the momenta advance by in a move of `dt` (s), in the solver's units. */
Real species_kick(const Species *species, const Grid *grid, double dt);

/* Gives a species that has no tiles yet another column. It is 0 for particles that are loaded. */
Status species_add_column(Species *species, const char *name);

static inline int species_columns(const Species *species)
{
    return COLUMNS + species->optional_columns;
}

static inline const char *species_column_name(const Species *species, int column)
{
    return column < COLUMNS ? column_names[column] : species->optional_name[column - COLUMNS];
}

/* A copy for a view: it has no tiles, density or `electrons`, and its recipe has no ramp, map or profile. */
Status species_outline(Species *copy, const Species *species);

Status species_create_tiles(Species *species, const Grid *grid);
void species_free(Species *species);

/* Frees its particles, and keeps the tiles. */
void species_empty_tiles(Species *species);

/* Adds a particle to the tile that it lies in. */
Status species_insert(Species *species, const Tiling *tiling, Particle particle);

/* The same for a list, whose positions must be in the box. It is quick where neighbours share a tile. */
Status species_insert_chunk(Species *species, const Tiling *tiling, ParticleChunk *list);

/* About the memory of so many particles, without optional columns. */
double species_bytes(double particles, const Grid *grid);

int64_t species_count(const Species *species);

/* The same, wherever the grid's back end keeps them. */
static inline int64_t species_held(const Species *species, const Grid *grid)
{
    return BACKEND_OF(grid)->particles->count(species, grid);
}

/* Real particles per unit of weight: per m in 2D and per m² in 1D. */
double species_weight_unit(const Grid *grid);

/* Drops the rearmost tiles, which the window has just left and which are empty, and opens new ones ahead. */
void species_roll_tiles(Species *species, const Tiling *tiling);

/* It goes through all particles in the order they are stored in. */
typedef struct {
    const Species *species;
    Tiling tiling;
    TilePlace place;
    int tile, index;
    Particle particle;
} ParticleIterator;

ParticleIterator particle_iterator(const Species *species, const Grid *grid);
bool particle_iterator_next(ParticleIterator *each);

#define FOR_EACH_PARTICLE(each, species, grid) \
    for (ParticleIterator each = particle_iterator(species, grid); particle_iterator_next(&(each));)
