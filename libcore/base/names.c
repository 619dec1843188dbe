#include "libcore/base/names.h"

#include "libcore/base/memory.h"
#include "libcore/base/real.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_COMPARED = 40, UNLIKELY = 5 };

int name_index(const char *word, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(word, names[i]) == 0)
            return i;
    return -1;
}

static int lower(char letter)
{
    return tolower((unsigned char)letter);
}

/* Whether one letter is often written for the other: its neighbour on the keyboard, or one that sounds alike.
 * Another axis is another name, not a slip. */
static bool is_confused(int a, int b)
{
    static const char *const neighbours = "1234567890 qwertyuiop asdfghjkl xcvbnm szs ckc csc iyi -_- -.-";
    return strstr(neighbours, (char[]){(char)a, (char)b, '\0'}) ||
           strstr(neighbours, (char[]){(char)b, (char)a, '\0'}) || (strchr("aeiou", a) && strchr("aeiou", b));
}

/* Letters that are added, left out, confused or swapped, whatever their case. */
static int count_slips(const char *a, const char *b)
{
    int rows = (int)strnlen(a, LONGEST_COMPARED), columns = (int)strnlen(b, LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int p = lower(a[i - 1]), q = lower(b[j - 1]), best = min_int(cost[i - 1][j], cost[i][j - 1]) + 1;
            if (p == q || is_confused(p, q))
                best = min_int(best, cost[i - 1][j - 1] + (p != q));
            if (i > 1 && j > 1 && p == lower(b[j - 2]) && lower(a[i - 2]) == q)
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

static bool differs_by_doubling(const char *a, const char *b)
{
    while (*a && lower(*a) == lower(*b)) {
        a += strspn(a, (char[]){*a, '\0'});
        b += strspn(b, (char[]){*b, '\0'});
    }
    return !*a && !*b;
}

/* How far a word is from a name, or UNLIKELY. Short names lie so close together that one letter makes another
 * word: w0 is not a0, nor Jz Ez. */
static int distance_to(const char *word, const char *name)
{
    int typed = (int)strlen(word), length = (int)strlen(name), shorter = min_int(typed, length);
    if (strcasecmp(word, name) == 0)
        return 0;
    if (differs_by_doubling(word, name))
        return 1;
    int slips = count_slips(word, name), allowed = shorter < 4 ? 0 : shorter < 8 || typed == length ? 1 : 2;
    if (slips <= allowed)
        return 1 + slips;
    return typed >= 3 && strncasecmp(word, name, (size_t)typed) == 0 ? UNLIKELY - 1 : UNLIKELY;
}

const char *name_nearest(const char *word, const char *const *names)
{
    const char *nearest = NULL;
    for (int least = UNLIKELY; *names; names++) {
        int distance = distance_to(word, *names);
        if (distance < least)
            nearest = *names;
        else if (distance == least && nearest && strcmp(nearest, *names) != 0)
            nearest = NULL;
        least = min_int(least, distance);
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
