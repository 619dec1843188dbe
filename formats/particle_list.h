/* Particles from a table with the columns x y z ux uy uz w. */
#pragma once

#include "formats/sheet.h"
#include "libcore/particles/tile.h"

typedef struct {
    Sheet sheet;
    double *column[COLUMNS]; /* in SI; NULL where the table has none */
} ParticleList;

/* It takes a stream because bunch_file_read has looked at the bytes first, and a pipe is read only once. */
Status particle_list_read(ParticleList *list, FILE *file);
void particle_list_free(ParticleList *list);
