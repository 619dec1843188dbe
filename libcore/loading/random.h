/* Random numbers that depend on the seed, the species and the particle's id, and on nothing else. */
#pragma once

#include <Random123/philox.h>
#include <math.h>
#include <stdint.h>

typedef struct {
    philox4x64_key_t key;
    philox4x64_ctr_t counter, block;
    int left;
} Random;

/* The key of a species: its seed, and the FNV-1a hash of its name. */
static inline philox4x64_key_t random_key(int seed, const char *name)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3;
    return (philox4x64_key_t){{(uint64_t)seed, hash}};
}

static inline Random random_for(philox4x64_key_t key, int64_t id)
{
    return (Random){.key = key, .counter = {{(uint64_t)id}}};
}

/* A second stream of the same particle, which leaves the first as it is. */
static inline Random random_apart(philox4x64_key_t key, int64_t id)
{
    return (Random){.key = key, .counter = {{(uint64_t)id, 0, 1}}};
}

/* One for each of its moves. */
static inline Random random_in_move(philox4x64_key_t key, int64_t id, int64_t move)
{
    return (Random){.key = key, .counter = {{(uint64_t)id, 0, 2, (uint64_t)move}}};
}

/* Strictly between 0 and 1. */
static inline double random_uniform(Random *random)
{
    if (!random->left) {
        random->block = philox4x64(random->counter, random->key);
        random->counter.v[1]++;
        random->left = 4;
    }
    return ((double)(random->block.v[--random->left] >> 12) + 0.5) * 0x1p-52;
}
