#include "formats/openpmd/series.h"

#include "libcore/base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char digits[] = "0123456789";

/* Where %T or %06T starts in a name, or NULL. `*rest` is what follows it. */
static const char *find_iteration_mark(const char **rest, const char *name)
{
    for (const char *mark = strchr(name, '%'); mark; mark = strchr(mark + 1, '%')) {
        const char *letter = mark + 1 + strspn(mark + 1, digits);
        *rest = letter + 1;
        if (*letter == 'T')
            return mark;
    }
    return NULL;
}

Status openpmd_last_file(char **path, const char *pattern)
{
    const char *slash = strrchr(pattern, '/'), *name = slash ? slash + 1 : pattern, *rest = NULL;
    const char *mark = find_iteration_mark(&rest, name);
    if (!mark || access(pattern, F_OK) == 0)
        return text_print(path, "%s", pattern);
    OWNED char *folder = NULL;
    TRY(text_print(&folder, "%.*s", (int)(name - pattern), pattern));
    DIR *listing = opendir(*folder ? folder : ".");
    REQUIRE(listing, "cannot open its directory: %s", strerror(errno));
    Status status = STATUS_OK;
    size_t before = (size_t)(mark - name);
    unsigned long long highest = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strncmp(entry->d_name, name, before) != 0)
            continue;
        const char *number = entry->d_name + before;
        size_t length = strspn(number, digits);
        if (!length || strcmp(number + length, rest) != 0 || (*path && strtoull(number, NULL, 10) <= highest))
            continue;
        highest = strtoull(number, NULL, 10);
        status_keep(&status, text_print(path, "%s%s", folder, entry->d_name));
    }
    closedir(listing);
    TRY(status);
    REQUIRE(*path, "no file of this series exists");
    return STATUS_OK;
}

/* 0 without particles, 2 with this species, and 1 with only others. */
static int rate_iteration(hid_t file, const Iteration *iteration, const char *species)
{
    HANDLE group = H5Oopen(file, iteration->path, H5P_DEFAULT);
    HANDLE particles = H5Oopen(group, iteration->particles, H5P_DEFAULT);
    HdfText name;
    return !hdf_member(name, particles, 0) ? 0 : species && hdf_has(particles, species) ? 2 : 1;
}

Iteration openpmd_find_particles(Hdf *hdf, const char *species)
{
    Iteration best = {.path = "/data/%T/", .is_last = true};
    if (!HDF_REQUIRE(hdf, hdf_has_attribute(hdf->file, "openPMD"), "it is not an openPMD file") ||
        !HDF_REQUIRE(hdf, hdf_has_attribute(hdf->file, "particlesPath"), "it has no particles"))
        return best;
    hdf_get_text(hdf, hdf->file, "particlesPath", 0, best.particles);
    if (hdf_has_attribute(hdf->file, "basePath"))
        hdf_get_text(hdf, hdf->file, "basePath", 0, best.path);

    /* BeamPhysics may have no iterations. A variable-based series has its one in the place of the list. */
    char *mark = strstr(best.path, "%T");
    HdfText rest, name;
    snprintf(rest, sizeof rest, "%s", mark ? mark + 2 : "");
    if (mark)
        *mark = '\0';
    const Iteration list = best;
    HANDLE iterations = hdf_child(hdf, hdf->file, list.path);
    int best_rating = 0;
    unsigned long long best_number = 0, highest = 0;
    for (int n = 0; mark && hdf_member(name, iterations, n); n++) {
        if (name[strspn(name, digits)])
            continue;
        Iteration next = list;
        snprintf(next.path, sizeof next.path, "%.100s%.50s%.100s", list.path, name, rest);
        int rating = rate_iteration(hdf->file, &next, species);
        unsigned long long number = strtoull(name, NULL, 10);
        highest = number > highest ? number : highest;
        if (rating > best_rating || (rating && rating == best_rating && number > best_number)) {
            best = next;
            best_rating = rating;
            best_number = number;
        }
    }
    best.is_last = best_number == highest;
    HDF_REQUIRE(hdf, rate_iteration(hdf->file, &best, species), "it has no particles");
    return best;
}
