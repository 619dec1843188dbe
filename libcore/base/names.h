/* Looking a word up in a list, with a hint when it is misspelt. Lists end with NULL. */
#pragma once

#include "libcore/base/status.h"

/* The place of `word` in `names`, or -1. */
int name_index(const char *word, const char *const *names);

/* The name that `word` is a misspelling or the beginning of. NULL if there is none, or several are as likely.
 */
const char *name_nearest(const char *word, const char *const *names);

/* Like name_index, but fails with "unknown `kind` ..." and the nearest name, or the whole list. */
Status name_find(int *index, const char *kind, const char *word, const char *const *names);
