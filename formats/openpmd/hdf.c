#include "formats/openpmd/hdf.h"

#include "libcore/base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* A small dataset reaches the disk only as it is closed. A scope cannot fail, so hdf_close reports this. */
static struct {
    bool failed;
    int cause;
} release;

void hdf_release(const hid_t *handle)
{
    if (*handle >= 0 && H5Idec_ref(*handle) < 0 && !release.failed) {
        release.failed = true;
        release.cause = errno;
    }
}

bool hdf_keep(Hdf *hdf, Status status)
{
    status_keep(&hdf->status, status);
    return !hdf->status.error;
}

/* HDF5 would crash at exit over a file that it could not close. This must come before netCDF starts it. */
__attribute__((constructor)) static void leave_open_at_exit(void)
{
    H5dont_atexit();
}

/* It would also print its own stack of errors. */
static void prepare_library(void)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

bool hdf_is_one(const char *path)
{
    prepare_library();
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode) && H5Fis_hdf5(path) > 0;
}

Hdf hdf_open(const char *path)
{
    prepare_library();
    FILE *file = fopen(path, "rb");
    if (!file)
        return (Hdf){H5I_INVALID_HID, failure("cannot open it: %s", strerror(errno))};
    fclose(file);
    Hdf hdf = {.file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT)};
    HDF_REQUIRE(&hdf, hdf.file >= 0, "it is not an HDF5 file, or is damaged or being written");
    return hdf;
}

/* Without the times of creation, the same state gives the same bytes. */
static hid_t timeless(hid_t kind)
{
    hid_t properties = H5Pcreate(kind);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static bool wrote(Hdf *hdf, bool done, const char *name)
{
    return HDF_REQUIRE(hdf, done, "HDF5 failed at %s%s%s", name, errno ? ": " : "",
                       errno ? strerror(errno) : "");
}

Hdf hdf_create(const char *path)
{
    prepare_library();
    HANDLE properties = timeless(H5P_FILE_CREATE);
    Hdf hdf = {.file = H5Fcreate(path, H5F_ACC_TRUNC, properties, H5P_DEFAULT)};
    wrote(&hdf, hdf.file >= 0, "the start");
    errno = 0;
    return hdf;
}

Status hdf_close(Hdf *hdf)
{
    errno = release.cause;
    wrote(hdf, !release.failed, "closing an object");
    release.failed = false;
    if (hdf->file >= 0)
        wrote(hdf, H5Fclose(hdf->file) >= 0, "the end");
    return hdf->status;
}

bool hdf_has(hid_t group, const char *name)
{
    return H5Lexists(group, name, H5P_DEFAULT) > 0;
}

bool hdf_has_attribute(hid_t object, const char *name)
{
    return H5Aexists(object, name) > 0;
}

hid_t hdf_child(Hdf *hdf, hid_t group, const char *name)
{
    hid_t child = H5Oopen(group, name, H5P_DEFAULT);
    HDF_REQUIRE(hdf, child >= 0, "'%s' is missing", name);
    return child;
}

bool hdf_member(HdfText name, hid_t group, int n)
{
    return H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, (hsize_t)n, name, sizeof(HdfText),
                              H5P_DEFAULT) >= 0;
}

static hid_t open_attribute(Hdf *hdf, hid_t object, const char *name, hssize_t *count)
{
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    HDF_REQUIRE(hdf, attribute >= 0, "the attribute %s is missing", name);
    HANDLE space = H5Aget_space(attribute);
    *count = H5Sget_simple_extent_npoints(space);
    return attribute;
}

void hdf_get_text(Hdf *hdf, hid_t object, const char *name, int n, HdfText text)
{
    *text = '\0';
    hssize_t count;
    HANDLE attribute = open_attribute(hdf, object, name, &count);
    HANDLE type = H5Aget_type(attribute);
    size_t size = H5Tget_size(type);
    OWNED char *stored = NULL;
    if (!HDF_REQUIRE(hdf, H5Tget_class(type) == H5T_STRING && n < count, "the attribute %s lacks a text",
                     name) ||
        !hdf_keep(hdf, ALLOCATE(stored, (size_t)count * size)) ||
        !HDF_REQUIRE(hdf, H5Aread(attribute, type, stored) >= 0, "the attribute %s is damaged", name))
        return;
    if (H5Tis_variable_str(type) <= 0) {
        const char *start = stored + (size_t)n * size;
        while (H5Tget_strpad(type) == H5T_STR_SPACEPAD && size > 0 &&
               start[size - 1] == ' ') /* as Fortran writes */
            size--;
        snprintf(text, sizeof(HdfText), "%.*s", (int)size, start);
        return;
    }
    char **strings = (char **)stored;
    snprintf(text, sizeof(HdfText), "%s", strings[n] ? strings[n] : "");
    for (hssize_t i = 0; i < count; i++)
        H5free_memory(strings[i]);
}

void hdf_get(Hdf *hdf, hid_t object, const char *name, hid_t type, int count, void *values)
{
    memset(values, 0, (size_t)count * H5Tget_size(type));
    hssize_t found;
    HANDLE attribute = open_attribute(hdf, object, name, &found);
    HDF_REQUIRE(hdf, found == count && H5Aread(attribute, type, values) >= 0,
                "the attribute %s should hold %d number(s)", name, count);
}

double hdf_get_number(Hdf *hdf, hid_t object, const char *name)
{
    double value;
    hdf_get(hdf, object, name, H5T_NATIVE_DOUBLE, 1, &value);
    return value;
}

bool hdf_is_complex(Hdf *hdf, hid_t object, const char *name)
{
    HANDLE attribute = name ? H5Aopen(object, name, H5P_DEFAULT) : H5I_INVALID_HID;
    HANDLE type = name ? H5Aget_type(attribute) : H5Dget_type(object);
    /* HDF5 would pass over other members in silence. */
    return H5Tget_class(type) == H5T_COMPOUND &&
           HDF_REQUIRE(hdf, H5Tget_member_index(type, "r") >= 0 && H5Tget_member_index(type, "i") >= 0,
                       "the parts of a complex number should be called r and i");
}

void hdf_read(Hdf *hdf, hid_t dataset, const char *name, hid_t type, void *values)
{
    HANDLE properties = H5Dget_create_plist(dataset);
    HDF_REQUIRE(hdf, H5Pall_filters_avail(properties) != 0,
                "%s is compressed by a filter that HDF5 lacks here; save it with gzip or none, or set "
                "HDF5_PLUGIN_PATH",
                name);
    HDF_REQUIRE(hdf, H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0,
                "%s cannot be read as numbers", name);
}

/* As h5py and the openPMD API store them. */
hid_t hdf_complex_type(void)
{
    hid_t type = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
    H5Tinsert(type, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(type, "i", sizeof(double), H5T_NATIVE_DOUBLE);
    return type;
}

int hdf_shape(hid_t dataset, hsize_t length[H5S_MAX_RANK])
{
    HANDLE space = H5Dget_space(dataset);
    return H5Sget_simple_extent_dims(space, length, NULL);
}

hid_t hdf_add_group(Hdf *hdf, hid_t parent, const char *name)
{
    HANDLE properties = timeless(H5P_GROUP_CREATE);
    hid_t group = H5Gcreate2(parent, name, H5P_DEFAULT, properties, H5P_DEFAULT);
    wrote(hdf, group >= 0, name);
    return group;
}

hid_t hdf_add_dataset(Hdf *hdf, hid_t parent, const char *name, hid_t type, int rank, const hsize_t *length)
{
    HANDLE properties = timeless(H5P_DATASET_CREATE);
    HANDLE space = H5Screate_simple(rank, length, NULL);
    hid_t dataset = H5Dcreate2(parent, name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
    wrote(hdf, dataset >= 0, name);
    return dataset;
}

void hdf_put(Hdf *hdf, hid_t object, const char *name, hid_t type, int count, const void *values)
{
    HANDLE space = count ? H5Screate_simple(1, &(hsize_t){count}, NULL) : H5Screate(H5S_SCALAR);
    HANDLE attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    wrote(hdf, H5Awrite(attribute, type, values) >= 0, name);
}

void hdf_put_number(Hdf *hdf, hid_t object, const char *name, double value)
{
    hdf_put(hdf, object, name, H5T_NATIVE_DOUBLE, 0, &value);
}

/* Of a fixed length, which openPMD asks for. */
void hdf_put_texts(Hdf *hdf, hid_t object, const char *name, int count, const char *const *texts)
{
    size_t strings = count ? (size_t)count : 1, size = 1;
    for (size_t n = 0; n < strings; n++)
        size = strlen(texts[n]) >= size ? strlen(texts[n]) + 1 : size;
    OWNED char *packed = NULL;
    if (!hdf_keep(hdf, ALLOCATE(packed, strings * size)))
        return;
    for (size_t n = 0; n < strings; n++)
        snprintf(packed + n * size, size, "%s", texts[n]);
    HANDLE type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    hdf_put(hdf, object, name, type, count, packed);
}

void hdf_put_text(Hdf *hdf, hid_t object, const char *name, const char *text)
{
    hdf_put_texts(hdf, object, name, 0, &text);
}

void hdf_write(Hdf *hdf, hid_t dataset, hid_t type, hsize_t start, hsize_t count, const void *values)
{
    if (hdf->status.error || count == 0)
        return;
    hsize_t corner[H5S_MAX_RANK] = {start}, length[H5S_MAX_RANK];
    int rank = hdf_shape(dataset, length);
    length[0] = count;
    HANDLE in_file = H5Dget_space(dataset);
    HANDLE in_memory = H5Screate_simple(rank, length, NULL);
    H5Sselect_hyperslab(in_file, H5S_SELECT_SET, corner, NULL, length, NULL);
    wrote(hdf, H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, values) >= 0, "the data");
}
