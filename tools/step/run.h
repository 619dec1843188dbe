/* A run of pic-step. This and all that it calls are compiled once for each precision. */
#pragma once

#include "formats/netcdf/output.h"
#include "tools/step/request.h"

/* Reads the state in `dataset`, which it then closes, and advances it. If it has to stop early, `*stopped`
 * gets a message, for the caller to free. After a failure in mid-run it leaves the last good state. */
typedef Status Run(char **stopped, const Request *request, Dataset *dataset, Output *output);
Run run_in_double, run_in_single;
