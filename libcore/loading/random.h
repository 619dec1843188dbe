/* Random numbers that depend on the seed, the species and the particle's id, and on nothing else. */
#pragma once

#include "libcore/base/real.h"

#include <Random123/philox.h>
#include <stdint.h>

typedef struct {
    philox4x64_key_t key;
    philox4x64_ctr_t counter, block;
    int left;
} Random;

/* The key of a species: its seed, and the FNV-1a hash of its name. */
static inline philox4x64_key_t random_key(int seed, const char *name)
{
    philox4x64_key_t key = {{(uint64_t)seed, 0xcbf29ce484222325}};
    for (; *name; name++)
        key.v[1] = (key.v[1] ^ (unsigned char)*name) * 0x100000001b3;
    return key;
}

INLINE Random random_stream(philox4x64_key_t key, int64_t id, uint64_t purpose, int64_t move)
{
    Random random = {key, {{(uint64_t)id, 0, purpose, (uint64_t)move}}, {{0}}, 0};
    return random;
}

INLINE Random random_for(philox4x64_key_t key, int64_t id)
{
    return random_stream(key, id, 0, 0);
}

/* A second stream of the same particle, which leaves the first as it is. */
INLINE Random random_apart(philox4x64_key_t key, int64_t id)
{
    return random_stream(key, id, 1, 0);
}

/* One for each of its moves. */
INLINE Random random_in_move(philox4x64_key_t key, int64_t id, int64_t move)
{
    return random_stream(key, id, 2, move);
}

/* Strictly between 0 and 1. */
INLINE double random_uniform(Random *random)
{
    if (!random->left) {
        random->block = philox4x64(random->counter, random->key);
        random->counter.v[1]++;
        random->left = 4;
    }
    return ((double)(random->block.v[--random->left] >> 12) + 0.5) * 0x1p-52;
}
