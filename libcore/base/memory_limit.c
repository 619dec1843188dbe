#include "libcore/base/memory_limit.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Asking takes longer than allocating less than this. */
static const double worth_asking = 32e6;

/* Copies what follows `key` in the first line of a file that has it. */
static bool read_entry(char entry[PATH_MAX], const char *path, const char *key)
{
    FILE *file = fopen(path, "r");
    char line[PATH_MAX], *found = NULL;
    while (file && !found && fgets(line, sizeof line, file))
        found = strstr(line, key);
    if (file)
        fclose(file);
    if (found)
        snprintf(entry, PATH_MAX, "%.*s", (int)strcspn(found + strlen(key), "\n"), found + strlen(key));
    return found;
}

static double read_number(const char *path, const char *key, double otherwise)
{
    char entry[PATH_MAX], *end = entry;
    double value = read_entry(entry, path, key) ? strtod(entry, &end) : 0;
    return end > entry ? value : otherwise;
}

/* That of a container or a batch job, which may be set on any group above the program's own. */
static double group_limit(const char *key, const char *root, const char *name)
{
    char group[PATH_MAX], path[2 * PATH_MAX];
    double limit = INFINITY;
    if (!read_entry(group, "/proc/self/cgroup", key))
        return limit;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, "%s%s/%s", root, group, name);
        limit = fmin(limit, read_number(path, "", INFINITY));
    }
    return limit;
}

/* The ranks on a machine share its memory. */
static double find_room(double used, int ranks)
{
    const char *stated = getenv("EXPIC_MEMORY_GB");
    if (stated && *stated)
        return 1e9 * strtod(stated, NULL) - used;
    double room = 1024 *
                  (read_number("/proc/meminfo", "MemAvailable:", INFINITY) +
                   read_number("/proc/meminfo", "SwapFree:", 0)) /
                  ranks;
    room = fmin(room, group_limit("0::", "/sys/fs/cgroup", "memory.max") - used);
    room = fmin(room, group_limit(":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes") - used);
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
        room = fmin(room, (double)addresses.rlim_cur - 1024 * read_number("/proc/self/status", "VmSize:", 0));
    return room;
}

Status memory_require(int local_ranks, double bytes, const char *format, ...)
{
    if (bytes < worth_asking)
        return STATUS_OK;
    double used = 1024 * read_number("/proc/self/status", "VmRSS:", 0),
           room = fmax(0, find_room(used, local_ranks ? local_ranks : 1));
    if (bytes <= room)
        return STATUS_OK;
    char subject[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(subject, sizeof subject, format, arguments);
    va_end(arguments);
    return failure("out of memory: %s needs %.3g GB %s, and there is room for %.3g GB; use fewer cells or "
                   "particles",
                   subject, 1e-9 * (used + bytes), local_ranks ? "on a rank" : "in all",
                   1e-9 * (used + room));
}
