/* The root of an openPMD file, and its iterations. */
#include "formats/openpmd/write.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

void openpmd_name(HdfText name, hid_t group, const char *stem, const char *suffix)
{
    for (int copy = 1; copy == 1 || hdf_has(group, name); copy++) {
        if (copy == 1)
            snprintf(name, sizeof(HdfText), "%.200s%s", stem, suffix);
        else
            snprintf(name, sizeof(HdfText), "%.200s_%d%s", stem, copy, suffix);
        for (char *c = name; *c; c++)
            if (!isalnum((unsigned char)*c))
                *c = '_';
    }
}

void openpmd_describe(Hdf *hdf, hid_t record, const int powers[4], double time_offset)
{
    const double dimension[7] = {powers[0], powers[1], powers[2], powers[3]};
    hdf_put(hdf, record, "unitDimension", H5T_NATIVE_DOUBLE, 7, dimension);
    hdf_put_number(hdf, record, "timeOffset", time_offset);
}

static void describe_series(Hdf *hdf, const Series *series)
{
    const char *const texts[][2] = {{"openPMD", "1.1.0"},
                                    {"basePath", "/data/%T/"},
                                    {"iterationEncoding", "fileBased"},
                                    {"iterationFormat", series->pattern},
                                    {"software", "expic"},
                                    {"softwareVersion", series->version}};
    for (size_t n = 0; n < sizeof texts / sizeof *texts; n++)
        hdf_put_text(hdf, hdf->file, texts[n][0], texts[n][1]);
    hdf_put(hdf, hdf->file, "openPMDextension", H5T_NATIVE_UINT32, 0, &(uint32_t){1});

    char comment[60000]; /* HDF5 takes no attribute of 64 kB */
    snprintf(comment, sizeof comment, "%s", series->history ? series->history : "");
    hdf_put_text(hdf, hdf->file, "comment", comment);
}

static void add_iteration(Hdf *hdf, const State *state, Mirrors mirrors)
{
    HdfText step;
    snprintf(step, sizeof step, "%lld", (long long)state->step);
    HANDLE data = hdf_add_group(hdf, hdf->file, "data");
    HANDLE iteration = hdf_add_group(hdf, data, step);
    hdf_put_number(hdf, iteration, "time", state->time);
    hdf_put_number(hdf, iteration, "dt", state->stepping.dt);
    hdf_put_number(hdf, iteration, "timeUnitSI", 1);

    bool has_meshes = false, has_particles = false; /* a slice may lack either */
    for (int c = 0; c < COMPONENTS; c++)
        has_meshes |= state->field[c].data != NULL;
    FOR_EACH_SPECIES(species, state) {
        has_meshes |= species->density.data != NULL;
        has_particles |= !species->unlisted;
    }
    if (has_meshes) {
        hdf_put_text(hdf, hdf->file, "meshesPath", "fields/");
        openpmd_add_meshes(hdf, iteration, state, mirrors);
    }
    if (has_particles) {
        hdf_put_text(hdf, hdf->file, "particlesPath", "particles/");
        openpmd_add_particles(hdf, iteration, state, mirrors);
    }
}

Status openpmd_write(const char *path, const State *state, Mirrors mirrors, const Series *series)
{
    Hdf hdf = hdf_create(path);
    describe_series(&hdf, series);
    add_iteration(&hdf, state, mirrors);
    return hdf_close(&hdf);
}

hid_t openpmd_open_last(Hdf *hdf, const char *path_name)
{
    HDF_REQUIRE(hdf, hdf_has_attribute(hdf->file, "openPMD"), "it is not an openPMD file");
    HANDLE data = hdf_child(hdf, hdf->file, "data");
    HdfText name, last = "0", path;
    for (int n = 0; hdf_member(name, data, n); n++)
        if (n == 0 || strtoull(name, NULL, 10) > strtoull(last, NULL, 10))
            snprintf(last, sizeof last, "%s", name);
    HANDLE iteration = hdf_child(hdf, data, last);
    HDF_REQUIRE(hdf, hdf_has_attribute(hdf->file, path_name), "it has no %s",
                *path_name == 'p' ? "particles" : "fields");
    hdf_get_text(hdf, hdf->file, path_name, 0, path);
    return hdf_child(hdf, iteration, path);
}
