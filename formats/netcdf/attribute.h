/* Attributes of a variable, or of NC_GLOBAL. Each call writes or reads, as the dataset does. One that is
 * missing, of the wrong kind or out of range is an error that names it. */
#pragma once

#include "formats/netcdf/dataset.h"

#include <stdint.h>

void attribute_number(Dataset *dataset, int variable, const char *name, double *value);
void attribute_numbers(Dataset *dataset, int variable, const char *name, double *values, int count);

/* Any number of values, in memory that the caller owns. None is written as no attribute. */
void attribute_list(Dataset *dataset, int variable, const char *name, double **values, int *count);

void attribute_integer(Dataset *dataset, int variable, const char *name, int *value, int least, int most);
void attribute_counter(Dataset *dataset, int variable, const char *name, int64_t *value);

/* The caller owns the text. NULL is written as no attribute. */
void attribute_text(Dataset *dataset, int variable, const char *name, char **text);

/* Text for people, which is only written. */
void attribute_label(Dataset *dataset, int variable, const char *name, const char *text);

/* One of `names`, stored as text. Returns `value`, or the place of the name that was read. */
int attribute_choice(Dataset *dataset, int variable, const char *name, int value, const char *const *names);

void attribute_flag(Dataset *dataset, int variable, const char *name, bool *value);
