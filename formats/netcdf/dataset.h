/* An open netCDF dataset. It keeps its first error and ignores every call after it, so a caller checks once.
 * Most calls write if the dataset is being written and read if not: one description of a format serves both
 * ways. */
#pragma once

#include "libcore/parallel/communicator.h"

#include <netcdf.h>
#include <stdio.h>

/* The bytes that netCDF reads or writes at a time. */
enum { DATASET_BLOCK = 1 << 16 };

/* netCDF reads a header in blocks, and refuses an image in memory that ends within the last of them. */
enum { IMAGE_SPARE = 4096 };

typedef char Name[NC_MAX_NAME + 1];

typedef struct Dataset {
    int id;
    bool open, writing, defining;
    void *image;   /* the memory that a dataset from a pipe lives in */
    bool *claimed; /* by variable: read by expic, so not to be passed through */
    Status status;

    /* If ranks share the state, each has the file open for its description. If it is classic netCDF, the
     * blocks of values go through `shared_id`, and all ranks must pass as many. */
    const Communicator *comm;
    const char *shared_path; /* of such a file that is to be read */
    bool is_shared;
    int shared_id;
} Dataset;

/* The name to give netCDF for an open file. Its own would not do: netCDF takes some for URLs, and rewrites
 * others. */
void descriptor_path(Name path, FILE *file);

/* The two ends of a larger pipe wake each other less often. Other files stay as they are. */
enum { PIPE_BYTES = 1 << 20 };
void widen_pipe(FILE *file);

void dataset_close(Dataset *dataset);

/* Opens the file for the whole communicator, and closes it again. That hands over any error, and then leaves
 * it open, because the other ranks may never come. */
Status dataset_share(Dataset *dataset, const char *path);
Status dataset_unshare(Dataset *dataset);

/* Hands over the error, if there is one. */
Status dataset_status(Dataset *dataset);

/* Call it before opening anything. HDF5, which netCDF starts, would crash if it found no memory. */
Status netcdf_start(void);

/* Records a netCDF error code, as a fault of `subject`. Returns whether all is still well. */
bool dataset_check(Dataset *dataset, int code, const char *subject);

/* Records a failure. Returns whether all is still well. */
bool dataset_keep(Dataset *dataset, Status status);

bool dataset_has_variable(const Dataset *dataset, const char *name);
bool dataset_has_attribute(const Dataset *dataset, int variable, const char *name);

/* A name that does not fit is an error. */
PRINTF_LIKE(3) void name_print(Dataset *dataset, Name name, const char *format, ...);

/* Writes or reads a block as it is. */
bool dataset_transfer(Dataset *dataset, int id, const char *name, const size_t *start, const size_t *count,
                      void *values, Element element);
