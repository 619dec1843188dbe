#include "libcore/base/names.h"

#include "libcore/base/memory.h"
#include "libcore/base/real.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_COMPARED = 40 };

int name_index(const char *word, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(word, names[i]) == 0)
            return i;
    return -1;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours, whatever the letter case. */
static int edit_distance(const char *a, const char *b)
{
    int rows = (int)strnlen(a, LONGEST_COMPARED), columns = (int)strnlen(b, LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = min_int(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = min_int(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

const char *name_nearest(const char *word, const char *const *names)
{
    size_t length = strnlen(word, LONGEST_COMPARED);
    const char *nearest = NULL;
    int least = 2 + (int)length / 3;
    for (; *names; names++) {
        int distance = edit_distance(word, *names);
        if (length >= 3 && strncmp(word, *names, length) == 0)
            distance = min_int(distance, 1);
        if (distance < least) {
            least = distance;
            nearest = *names;
        }
    }
    return nearest;
}

Status name_find(int *index, const char *kind, const char *word, const char *const *names)
{
    *index = name_index(word, names);
    if (*index >= 0)
        return STATUS_OK;
    REQUIRE(names[0], "unknown %s '%s'; there is none", kind, word);
    const char *nearest = name_nearest(word, names);
    if (nearest)
        return failure("unknown %s '%s'; did you mean '%s'?", kind, word, nearest);
    OWNED char *list = NULL;
    for (; *names; names++)
        TRY(text_print(&list, "%s%s%s", list ? list : "", list ? ", " : "", *names));
    return failure("unknown %s '%s'; choose from %s", kind, word, list);
}
