/* The communicator's files, on PnetCDF. */
#pragma once

#include "libcore/parallel/communicator.h"

const char *shared_file_open(int *file, const char *path, bool writing);
const char *shared_file_transfer(int file, int variable, const size_t *start, const size_t *count,
                                 void *values, Element element, bool writing);
const char *shared_file_close(int file);

/* Closes those that a failure has left open. All ranks call it. */
void shared_files_close_all(void);
