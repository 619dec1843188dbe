/* Particles from a table with the columns x y z ux uy uz w. */
#pragma once

#include "formats/table/read.h"
#include "libcore/particles/tile.h"

typedef struct {
    double charge,
        mass; /* in e and electron masses: the caller sets them, for weights in C and momenta in MeV/c */
    TextTable text_table;
    double *column[COLUMNS]; /* in SI; NULL where the table has none */
    int per_length; /* 1 for weights per m, 2 per m², 0 for a charge in C, and -1 if the table does not say */
} ParticleList;

/* It takes a stream because bunch_file_read has looked at the bytes first, and a pipe is read only once. */
Status particle_list_read(ParticleList *list, FILE *file);
void particle_list_free(ParticleList *list);
