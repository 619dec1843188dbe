/* The place where a process plugs into the step, tried with one that splits particles and drops others. */
#include "libcore/step/step.h"

#include "libcore/base/constants.h"
#include "tests/check.h"

#include <omp.h>

enum { PARTICLES = 3000, STEPS = 6, SPLITTING = 0, DECAYING = 1, GENERATION = COLUMNS };

/* In each of the first two moves, a particle becomes two of half the weight. */
static Status split(const void *settings, ProcessTile *here)
{
    (void)settings;
    Tile *tile = process_particles(here, SPLITTING);
    for (int p = 0, count = here->move->number < 2 ? tile->count : 0; p < count; p++) {
        tile->column[WEIGHT][p] /= 2;
        tile->column[GENERATION][p]++;
        Particle child = tile_particle(tile, &here->place, p);
        child.id += PARTICLES << here->move->number;
        child.value[MOMENTUM + X] *= -1;
        TRY(tile_append(tile, grid_geometry(here->mover->grid), &here->place, &child));
    }
    return STATUS_OK;
}

/* Move n takes away the ids that end in the digit n. */
static Status decay(const void *settings, ProcessTile *here)
{
    REQUIRE(here->move->number < *(const int *)settings, "it has run out");
    Tile *tile = process_particles(here, DECAYING);
    for (int p = tile->count - 1; p >= 0; p--)
        if (tile->id[p] % 10 == here->move->number)
            tile_remove(tile, p);
    return STATUS_OK;
}

static void add_species(State *state, const char *name, bool test)
{
    Species species = {.charge = -1, .mass = 1, .test = test};
    assert_ok(text_print(&species.name, "%s", name));
    assert_ok(species_add_column(&species, "generation"));
    assert_ok(state_add_species(state, &species));
    const Tiling tiling = tiling_of(&state->grid);
    for (int n = 0; n < PARTICLES; n++) {
        Particle particle = {{32 + 31.9 * sin(n), 0, 48 + 47.9 * sin(0.37 * n), cos(n), 0, cos(3 * n), 0.01},
                             n};
        assert_ok(species_insert(&state->species[state->species_count - 1], &tiling, particle));
    }
}

static Status run(State *state, int threads, int lasting_moves)
{
    omp_set_num_threads(threads);
    *state = (State){.grid = unit_grid(64, 0, 96, BOUNDARY_PERIODIC),
                     .stepping = {.dt = 0.4 / SPEED_OF_LIGHT, .method = TAYLOR_4}};
    assert_ok(state_discretise(state, (Scheme){.order = {4, 4, 4}, .shape = 2}));
    assert_ok(state_allocate(state));
    add_species(state, "splitting", false);
    add_species(state, "decaying", true);
    const Process processes[] = {{"splitting", split, NULL}, {"decay", decay, &lasting_moves}};
    SCOPED(simulation_free) Simulation simulation = {0};
    assert_ok(simulation_create(&simulation, state, 0));
    for (int n = 0; n < LENGTH(processes); n++)
        simulation.processes[simulation.process_count++] = processes[n];
    for (int step = 0; step < STEPS; step++)
        TRY(step_advance(&simulation));
    return STATUS_OK;
}

TEST(a_process_adds_and_removes_particles_bit_identically_for_any_number_of_threads)
{
    SCOPED(state_free) State one = {0}, three = {0};
    assert_ok(run(&one, 1, STEPS));
    assert_ok(run(&three, 3, STEPS));
    assert_int_equal(species_count(&three.species[SPLITTING]), 4 * PARTICLES);
    assert_int_equal(species_count(&three.species[DECAYING]), PARTICLES / 10 * (10 - STEPS));
    ParticleIterator other = particle_iterator(&three.species[SPLITTING], &three.grid);
    FOR_EACH_PARTICLE(each, &one.species[SPLITTING], &one.grid) {
        assert_true(particle_iterator_next(&other));
        assert_memory_equal(&each.particle, &other.particle, sizeof(Particle));
        assert_near(each.particle.value[GENERATION], 2, 0);
        assert_near(each.particle.value[WEIGHT], 0.01 / 4, 0);
    }
    assert_true(field_peak(&one.field[EZ]) > 0);
    FOR_EACH_POINT(at, one.field[EZ].size)
        assert_near(*field_at(&three.field[EZ], at), *field_at(&one.field[EZ], at), 0);
}

TEST(a_process_that_fails_ends_the_step_under_its_name)
{
    SCOPED(state_free) State state = {0};
    assert_fails_with(run(&state, 3, 2), "decay: it has run out");
}

RUN_TESTS(cmocka_unit_test(a_process_adds_and_removes_particles_bit_identically_for_any_number_of_threads),
          cmocka_unit_test(a_process_that_fails_ends_the_step_under_its_name))
