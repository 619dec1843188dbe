/* A run of pic-step. This and all that it calls are compiled once for each precision. */
#pragma once

#include "formats/output.h"
#include "tools/cli/options.h"

/* What the user has asked for. A setting that is not given stays as the state has it. */
typedef struct {
    Quantity until, dt, courant, every, window;
    Integer steps, every_steps, propagator, source, pusher, supersample, substeps, precision;
    bool timings;
    const char *command_line, *input_name;
} Request;

/* Reads the state in `dataset`, which it then closes, and advances it. */
typedef Status Run(const Request *request, Dataset *dataset, Output *output);
Run run_in_double, run_in_single;
