/* The options of pic-step, as a run takes them. */
#pragma once

#include "tools/cli/cut.h"

/* What the user has asked for. A setting that is not given stays as the state has it. */
typedef struct {
    Quantity until, dt, courant, every, checkpoint_every, window, walltime, backup_every, boost;
    Integer steps, every_steps, checkpoint_steps, propagator, source, pusher, supersample, substeps,
        precision;
    bool timings, continues, picks_boost;
    CutOptions cut;
    const struct Gpu *gpu; /* of the run's precision, or NULL */
    const char *checkpoint, *command_line, *input_name;
    const char *input_path; /* of a file that holds just the first state, or NULL */
    double started;         /* as omp_get_wtime counts */
} Request;
