/* A bunch from a file: openPMD, the output of ASTRA, GPT or elegant, or a table. */
#pragma once

#include "formats/bunch.h"

#include <stdio.h>

/* Finds the format from the content. The particles come at one time, and without the lost ones; an id is a
 * place in the file, from 0. `path` may have %T for the iteration of an openPMD series. */
Status bunch_file_read(BunchFile *bunch, const char *path, const BunchRequest *request);

/* The same for any format but openPMD, from a stream that is read once. */
Status bunch_file_parse(BunchFile *bunch, FILE *file, const BunchRequest *request);
