/* What a file of any format says of a bunch. */
#pragma once

#include "libcore/loading/beam.h"

typedef enum { BUNCH_TABLE, BUNCH_OPENPMD, BUNCH_ASTRA, BUNCH_GPT, BUNCH_ELEGANT } BunchFormat;

/* What the user says of the file. */
typedef struct {
    const char *species; /* in an openPMD file; NULL for the only one */
    double charge, mass; /* in e and electron masses, for a file that does not give them */
    bool kind_given;     /* they are the user's choice, and not the default */
} BunchRequest;

enum { PER_LENGTH_UNKNOWN = -1 };

/* It owns all that it points to. */
typedef struct {
    BunchFormat format;
    ListedBunch particles;
    double charge, mass;    /* in e and electron masses */
    bool has_kind;          /* the file gives those two */
    double momentum_offset; /* s: the time of the momenta minus that of the positions */
    int per_length;         /* 0 if the weights count particles, 1 if per m, and 2 if per m² */
    bool placeholder[AXES]; /* the position is a constant zero, as codes write for an axis that they lack */
    bool from_expic;        /* so its particles may have gone a little way into the PML */
    Mirrors unfolded;       /* pic-export has listed mirror images in these after the particles */
    int *line;              /* in a text, the line number of each id; else NULL */
    size_t left_out;        /* particles that the file marks as lost */
    char *remark;           /* which part of the file was read, if that is worth saying; else NULL */

    /* Readers leave these for bunch_file_read to apply. Either may be NULL. */
    double *time; /* s */
    bool *lost;
} BunchFile;

/* Makes zeroed room for `count` particles: all columns, and their times. */
Status bunch_file_allocate(BunchFile *bunch, size_t count);

/* Puts the line or the number of the n-th particle before the message of a failure. */
Status bunch_file_locate(const BunchFile *bunch, size_t n, Status status);

void bunch_file_free(BunchFile *bunch);
