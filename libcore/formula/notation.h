/* Mathematics as it is typed or pasted from a paper, turned into plain ASCII. */
#pragma once

#include "libcore/base/status.h"

/* Replaces each first string of a pair by the second. The earliest pair that matches wins. `*text` is freed
 * and replaced. */
Status notation_replace(char **text, const char *const (*pairs)[2], int count);

/* Writes − as -, × and · as *, ** as ^, ⁻³ as ^-3, µ as u, λ as lambda, and so on. The caller frees `*plain`.
 */
Status notation_plain(char **plain, const char *text);
