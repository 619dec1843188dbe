/* A run of pic-step. This and all that it calls are compiled once for each precision. */
#pragma once

#include "formats/netcdf/output.h"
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

/* Reads the state in `dataset`, which it then closes, and advances it. If it has to stop early, `*stopped`
 * gets a message, for the caller to free. After a failure in mid-run it leaves the last good state. */
typedef Status Run(char **stopped, const Request *request, Dataset *dataset, Output *output);
Run run_in_double, run_in_single;
