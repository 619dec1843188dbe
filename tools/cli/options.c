#include "tools/cli/options.h"

#include "libcore/base/names.h"
#include "libcore/grid/grid.h"

#include <stdio.h>
#include <string.h>

const char *const grid_option_axes[] = {"x", "y", "z", "r", NULL};
const char *const switch_names[] = {"off", "on", NULL};

int split(Word *words, int most, const char *text, char separator)
{
    for (int count = 0; count < most;) {
        size_t length = strcspn(text, (char[]){separator, '\0'}), skipped = strspn(text, " "), kept = length;
        while (kept > skipped && text[kept - 1] == ' ')
            kept--;
        if (length >= sizeof(Word))
            return -1;
        snprintf(words[count++], sizeof(Word), "%.*s", (int)(kept - skipped), text + skipped);
        if (!text[length])
            return count;
        text += length + 1;
    }
    return -1;
}

bool split_by_axis(Word values[3], const char *option, const char *text)
{
    return split_by_name(values, option, text, axis_names);
}

bool split_by_name(Word *values, const char *option, const char *text, const char *const *names)
{
    bool named = strchr(text, '=') != NULL;
    for (int a = 0; names[a]; a++)
        snprintf(values[a], sizeof(Word), "%s", named ? "" : text);
    if (!named)
        return false;
    Word items[AXES];
    int count = split(items, AXES, text, ',');
    if (count < 0)
        usage_error("--%s: '%s' names more than three axes", option, text);
    for (int i = 0; i < count; i++) {
        Word sides[2];
        int a;
        if (split(sides, 2, items[i], '=') != 2 || !*sides[1])
            usage_error("--%s: '%s' should be AXIS=VALUE", option, items[i]);
        usage_check(option, name_find(&a, "axis", sides[0], names));
        if (*values[a])
            usage_error("--%s: %s is given twice", option, sides[0]);
        memcpy(values[a], sides[1], sizeof(Word));
    }
    return true;
}
