/* HDF5 files. The first failure is kept and later calls do nothing, so that a reader or writer can be a plain
 * list of what the file holds. */
#pragma once

#include "libcore/base/status.h"

#include <hdf5.h>

typedef struct {
    hid_t file;
    Status status;
} Hdf;

/* Declares an object of the library that is closed when its scope ends. */
#define HANDLE SCOPED(hdf_release) hid_t
void hdf_release(const hid_t *handle);

typedef char HdfText[256];

/* Whether a file is HDF5. A pipe is not, and is left unread. */
bool hdf_is_one(const char *path);

Hdf hdf_open(const char *path);
Hdf hdf_create(const char *path);

/* Returns the first failure. All handles must have been closed. */
Status hdf_close(Hdf *hdf);

/* Keeps a failure unless `condition` holds. Returns whether all is still well. */
#define HDF_REQUIRE(hdf, condition, ...) hdf_keep(hdf, (condition) ? STATUS_OK : failure(__VA_ARGS__))
bool hdf_keep(Hdf *hdf, Status status);

/* Reading. What is missing is a failure, and reads as zero. */
bool hdf_has(hid_t group, const char *name);
bool hdf_has_attribute(hid_t object, const char *name);
hid_t hdf_child(Hdf *hdf, hid_t group, const char *name);

/* The name of the n-th member of a group. Returns false past the last. */
bool hdf_member(HdfText name, hid_t group, int n);

/* The n-th string of an attribute, of fixed or variable length. */
void hdf_get_text(Hdf *hdf, hid_t object, const char *name, int n, HdfText text);

/* An attribute of `count` numbers of this type in memory. */
void hdf_get(Hdf *hdf, hid_t object, const char *name, hid_t type, int count, void *values);
double hdf_get_number(Hdf *hdf, hid_t object, const char *name);

/* A whole dataset, as numbers of this type in memory. */
void hdf_read(Hdf *hdf, hid_t dataset, const char *name, hid_t type, void *values);

/* Whether an attribute, or without a name the dataset itself, holds complex numbers, and their type in
 * memory. */
bool hdf_is_complex(Hdf *hdf, hid_t object, const char *name);
hid_t hdf_complex_type(void);

/* The rank of a dataset, and its lengths. */
int hdf_shape(hid_t dataset, hsize_t length[H5S_MAX_RANK]);

/* Writing. A count of 0 makes a scalar. */
hid_t hdf_add_group(Hdf *hdf, hid_t parent, const char *name);
hid_t hdf_add_dataset(Hdf *hdf, hid_t parent, const char *name, hid_t type, int rank, const hsize_t *length);
void hdf_put(Hdf *hdf, hid_t object, const char *name, hid_t type, int count, const void *values);
void hdf_put_number(Hdf *hdf, hid_t object, const char *name, double value);
void hdf_put_texts(Hdf *hdf, hid_t object, const char *name, int count, const char *const *texts);
void hdf_put_text(Hdf *hdf, hid_t object, const char *name, const char *text);

/* Writes `count` slices of a dataset along its first dimension, from `start` on. */
void hdf_write(Hdf *hdf, hid_t dataset, hid_t type, hsize_t start, hsize_t count, const void *values);
