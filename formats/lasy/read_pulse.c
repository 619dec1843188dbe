#include "formats/lasy/read_pulse.h"

#include "formats/openpmd/write.h"
#include "libcore/base/memory.h"

#include <string.h>

enum { MAX_SAMPLES = 1 << 20 };

static void read_axes(Hdf *hdf, Envelope *envelope, hid_t mesh)
{
    HdfText geometry, label;
    hdf_get_text(hdf, mesh, "geometry", 0, geometry);
    bool cylindrical = envelope->cylindrical = strcmp(geometry, "thetaMode") == 0;
    hsize_t length[H5S_MAX_RANK];
    if (!HDF_REQUIRE(hdf, hdf_shape(mesh, length) == AXES, "laserEnvelope should have three dimensions"))
        return;

    /* A cylinder's first dimension, the modes, has no label, offset or spacing. */
    int axes = AXES - cylindrical;
    Samples *samples[AXES] = {&envelope->t, cylindrical ? &envelope->x : &envelope->y, &envelope->x};
    double offset[AXES], spacing[AXES], position[AXES], unit = hdf_get_number(hdf, mesh, "gridUnitSI");
    hdf_get(hdf, mesh, "gridGlobalOffset", H5T_NATIVE_DOUBLE, axes, offset);
    hdf_get(hdf, mesh, "gridSpacing", H5T_NATIVE_DOUBLE, axes, spacing);
    hdf_get(hdf, mesh, "position", H5T_NATIVE_DOUBLE, axes, position);
    for (int n = 0; n < axes; n++) {
        hdf_get_text(hdf, mesh, "axisLabels", n, label);
        HDF_REQUIRE(hdf, label[0] == (cylindrical ? "tr" : "tyx")[n],
                    "the axes should be t, y, x or t, r, and '%s' is out of place", label);
        hsize_t count = length[n + cylindrical];
        HDF_REQUIRE(hdf,
                    count >= 2 && count <= MAX_SAMPLES && isfinite(offset[n] * position[n]) &&
                        isnormal(spacing[n] * unit) && spacing[n] * unit > 0,
                    "the axis %s needs 2 to %d points in rising order", label, MAX_SAMPLES);
        *samples[n] = (Samples){(int)count, (offset[n] + position[n] * spacing[n]) * unit, spacing[n] * unit};
    }
    if (cylindrical &&
        HDF_REQUIRE(hdf, length[0] % 2 && length[0] <= MAX_SAMPLES, "the modes should be odd in number"))
        envelope->y.count = (int)length[0];
}

static void read_wave(Hdf *hdf, Envelope *envelope, hid_t mesh)
{
    envelope->frequency = hdf_get_number(hdf, mesh, "angularFrequency");
    HDF_REQUIRE(hdf, isfinite(envelope->frequency) && envelope->frequency > 0,
                "angularFrequency must be above 0");
    HdfText kind;
    hdf_get_text(hdf, mesh, "envelopeField", 0, kind);
    envelope->is_potential = strcmp(kind, "normalized_vector_potential") == 0;
    HDF_REQUIRE(hdf, envelope->is_potential || strcmp(kind, "electric_field") == 0,
                "envelopeField is '%s', and should be electric_field or normalized_vector_potential", kind);

    HANDLE complex_type = hdf_complex_type();
    double complex *jones = envelope->polarization;
    if (hdf_is_complex(hdf, mesh, "polarization")) {
        hdf_get(hdf, mesh, "polarization", complex_type, 2, jones);
    } else {
        double pair[2];
        hdf_get(hdf, mesh, "polarization", H5T_NATIVE_DOUBLE, 2, pair);
        jones[X] = pair[X];
        jones[Y] = pair[Y];
    }
    double unit = hdf_get_number(hdf, mesh, "unitSI");
    jones[X] *= unit;
    jones[Y] *= unit;
    HDF_REQUIRE(hdf, isnormal(cabs(jones[X]) + cabs(jones[Y])),
                "polarization or unitSI is zero or not finite");
}

static void read_envelope(Hdf *hdf, Envelope *envelope)
{
    HANDLE meshes = openpmd_open_last(hdf, "meshesPath");
    HANDLE mesh = hdf_child(hdf, meshes, "laserEnvelope");
    read_axes(hdf, envelope, mesh);
    read_wave(hdf, envelope, mesh);
    size_t count = (size_t)envelope->t.count * (size_t)envelope->y.count * (size_t)envelope->x.count;
    HANDLE complex_type = hdf_complex_type();
    if (HDF_REQUIRE(hdf, hdf_is_complex(hdf, mesh, NULL),
                    "laserEnvelope cannot be read as complex numbers") &&
        hdf_keep(hdf, ALLOCATE(envelope->values, count)))
        hdf_read(hdf, mesh, "laserEnvelope", complex_type, envelope->values);
    if (!hdf->status.error)
        hdf_keep(hdf, envelope_measure(envelope));
}

Status lasy_read(Envelope *envelope, const char *path)
{
    Hdf hdf = hdf_open(path);
    read_envelope(&hdf, envelope);
    return status_within(path, hdf_close(&hdf));
}
