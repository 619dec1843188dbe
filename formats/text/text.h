/* Text as people save it. */
#pragma once

#include "libcore/base/status.h"

#include <stdio.h>

/* Reads the rest of a file as UTF-8 with \n at its line ends, for the caller to free. UTF-16 and UTF-32 are
 * known by their mark or their zeros, and what is not UTF-8 is taken for Windows-1252. */
Status text_read(char **text, FILE *file);
