/* The options that cut a slice, which pic-slice and pic-step share. */
#pragma once

#include "libcore/analysis/slice.h"
#include "tools/cli/options.h"

typedef struct {
    const char *keep, *at, *stride, *where;

    /* From cut_options_parse. */
    Word kept[MAX_KEPT];
    Quantity place[AXES];
    Cut cut;
} CutOptions;

#define CUT_OPTIONS(chosen)                                                                                \
    {"keep", "NAME,...",                                                                                   \
     "Keep only these: field components (`Ex` ... `Bz`), `SPECIES_density`, a species for its particles, " \
     "or just the `centroid`.",                                                                            \
     .text = &(chosen).keep},                                                                              \
        {"at", "AXIS=LENGTH,...",                                                                          \
         "Keep only the nodes nearest to this plane, line or point, as in `x=0,y=2um`.",                   \
         .text = &(chosen).at},                                                                            \
        {"stride", "N",                                                                                    \
         "Keep every N-th node, along all axes or as in `x=2,z=10`, and one particle in N. Default: 1.",   \
         .text = &(chosen).stride},                                                                        \
    {                                                                                                      \
        "where", "FORMULA", "Keep only the particles for which this holds, as in `gamma>10`.",             \
            .text = &(chosen).where                                                                        \
    }

/* Stops the tool on wrong usage. */
void cut_options_parse(CutOptions *options);

static inline bool cut_is_given(const CutOptions *options)
{
    return options->keep || options->at || options->stride || options->where;
}

/* On a grid with this reference wavelength. */
Cut cut_of(const CutOptions *options, double wavelength);
