/* The length of a netCDF file (CDF-1, 2 or 5, or netCDF-4), from its header. The library cannot tell: it
 * reads a classic file that is cut off as zeros, and it needs the whole of a frame before it can open one
 * from a pipe. */
#pragma once

#include "libcore/base/status.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    unsigned char *bytes; /* all that was read */
    size_t size;
    bool is_hdf5;    /* netCDF-4, of which only the first bytes were read */
    uint64_t length; /* of the whole file */
} Header;

/* Reads a header, and nothing past it. */
Status header_read(Header *header, FILE *file);

/* Allocates the whole file and `spare` bytes more: the header, and then zeros. */
Status header_start_image(char **image, const Header *header, size_t spare);

void header_free(Header *header);
