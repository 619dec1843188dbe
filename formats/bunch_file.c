#include "formats/bunch_file.h"

#include "formats/bunch_readers.h"
#include "formats/openpmd/hdf.h"
#include "formats/openpmd/series.h"
#include "formats/sdds/sdds.h"
#include "formats/table/column_names.h"
#include "formats/table/read_bunch.h"
#include "formats/text/quantity.h"
#include "formats/text/text.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static Status read_bytes(char **bytes, size_t *size, FILE *file)
{
    for (size_t capacity = 1 << 16; !*bytes || !feof(file); capacity *= 2) {
        REQUIRE(capacity <= 1 << 30, "a table must be smaller than 1 GiB, and so must an SDDS file");
        TRY(RESIZE(*bytes, capacity));
        *size += fread(*bytes + *size, 1, capacity - *size, file);
        REQUIRE(!ferror(file), "%s", strerror(errno));
    }
    return STATUS_OK;
}

static Status refuse_other_binaries(const char *bytes, size_t size)
{
    static const char *const marks[][2] = {
        {"\x75\x4c\x9f\x05", "it is one of GPT's binary files; turn it into text with gdf2a -w 16"},
        {"\x1f\x8b", "it is compressed; unpack it with gunzip"},
        {"\xfd\x37\x7a\x58\x5a", "it is compressed; unpack it with unxz"},
        {"\x89HDF", "an HDF5 file cannot be read from a pipe; give its name"}};
    for (int n = 0; n < LENGTH(marks); n++)
        REQUIRE(size < strlen(marks[n][0]) || memcmp(bytes, marks[n][0], strlen(marks[n][0])) != 0, "%s",
                marks[n][1]);
    return STATUS_OK;
}

/* The column t is a time of arrival only if all particles lie on one plane. Elsewhere it may be anything. */
static Status read_arrivals(BunchFile *bunch, const TextTable *text_table)
{
    const double *z = bunch->particles.column[POSITION + Z];
    int column = text_table_column(text_table, "t");
    bool on_plane = z && text_table->rows > 1;
    for (int r = 1; on_plane && r < text_table->rows; r++)
        on_plane = z[r] == z[0];
    if (column < 0 || !on_plane)
        return STATUS_OK;
    CellText unit;
    double factor = 1;
    TRY(text_table_unit(unit, text_table, column));
    TRY(status_within("t", unit_convert(&factor, *unit ? unit : "s", "s")));
    TRY(text_table_values(&bunch->time, text_table, column));
    for (int r = 0; r < text_table->rows; r++)
        bunch->time[r] *= factor;
    return STATUS_OK;
}

static Status read_table(BunchFile *bunch, FILE *file, const BunchRequest *request)
{
    SCOPED(particle_list_free) ParticleList list = {.charge = request->charge, .mass = request->mass};
    TRY(particle_list_read(&list, file));
    bunch->particles.count = (size_t)list.text_table.rows;
    TRY(ALLOCATE(bunch->line, list.text_table.rows));
    for (int r = 0; r < list.text_table.rows; r++)
        bunch->line[r] = list.text_table.row[r] + 1;
    for (int c = 0; c < COLUMNS; c++) {
        bunch->particles.column[c] = list.column[c];
        list.column[c] = NULL;
    }
    bunch->from_expic =
        text_table_column(&list.text_table, "step") >= 0 && text_table_column(&list.text_table, "id") >= 0;
    /* Only our own tables surely mean real particles by the unit 1. */
    int weight = text_table_column(&list.text_table, column_names[WEIGHT]);
    bool counts = bunch->from_expic && weight >= 0 && strcmp(list.text_table.unit[weight], "1") == 0;
    bunch->per_length = counts ? 0 : list.per_length < 0 ? PER_LENGTH_UNKNOWN : list.per_length;
    return read_arrivals(bunch, &list.text_table);
}

/* Leaves the format at BUNCH_TABLE if no other code has written the text. */
static Status read_code_text(BunchFile *bunch, FILE *file, const BunchRequest *request)
{
    OWNED char *text = NULL;
    TRY(text_read(&text, file));
    if (sdds_is_one(text, strlen(text)))
        return elegant_read_bunch(bunch, text, strlen(text), request);
    size_t count = 1;
    for (const char *c = text; *c; c++)
        count += *c == '\n';
    OWNED char **line = NULL;
    TRY(ALLOCATE(line, count));
    Lines lines = {.line = line};
    for (char *rest = text; rest;)
        line[lines.count++] = strsep(&rest, "\n");
    TRY(gpt_read_bunch(bunch, &lines));
    return bunch->format == BUNCH_TABLE ? astra_read_bunch(bunch, &lines, request) : STATUS_OK;
}

static Status read_text(BunchFile *bunch, FILE *file, const BunchRequest *request)
{
    TRY(read_code_text(bunch, file, request));
    rewind(file);
    return bunch->format == BUNCH_TABLE ? read_table(bunch, file, request) : STATUS_OK;
}

static Status read_stream(BunchFile *bunch, FILE *file, const BunchRequest *request)
{
    OWNED char *bytes = NULL;
    size_t size = 0;
    TRY(read_bytes(&bytes, &size, file));
    REQUIRE(size > 0, "it is empty");
    TRY(refuse_other_binaries(bytes, size));
    if (sdds_is_one(bytes, size) && memmem(bytes, size, "binary", 6))
        return elegant_read_bunch(bunch, bytes, size, request);
    FILE *copy = fmemopen(bytes, size, "rb");
    REQUIRE(copy, "%s", strerror(errno));
    Status status = read_text(bunch, copy, request);
    fclose(copy);
    return status;
}

static Status leave_out_lost(BunchFile *bunch)
{
    ListedBunch *particles = &bunch->particles;
    TRY(ALLOCATE(particles->id, particles->count));
    size_t kept = 0;
    for (size_t n = 0; n < particles->count; n++) {
        if (bunch->lost && bunch->lost[n])
            continue;
        for (int c = 0; c < COLUMNS; c++)
            if (particles->column[c])
                particles->column[c][kept] = particles->column[c][n];
        if (bunch->time)
            bunch->time[kept] = bunch->time[n];
        particles->id[kept++] = (int64_t)n;
    }
    REQUIRE(kept > 0 || !particles->count, "all its particles are marked as lost");
    particles->count = kept;
    return STATUS_OK;
}

static Status check_particle(const BunchFile *bunch, size_t n)
{
    double *const *column = bunch->particles.column;
    for (int c = 0; c < COLUMNS; c++)
        REQUIRE(!column[c] || isfinite(column[c][n]), "%s is not finite", column_names[c]);
    REQUIRE(!bunch->time || isfinite(bunch->time[n]), "the time is not finite");
    REQUIRE(!column[WEIGHT] || column[WEIGHT][n] >= 0, "the weight is negative");
    return STATUS_OK;
}

static Status finish(BunchFile *bunch)
{
    TRY(leave_out_lost(bunch));
    for (size_t n = 0; n < bunch->particles.count; n++)
        TRY(bunch_file_locate(bunch, n, check_particle(bunch, n)));
    /* Accelerator codes write a charge of zero when none was set. */
    bool charged = false;
    double **weight = &bunch->particles.column[WEIGHT];
    for (size_t n = 0; *weight && n < bunch->particles.count; n++)
        charged |= (*weight)[n] > 0;
    if (!charged && bunch->format != BUNCH_TABLE && bunch->format != BUNCH_OPENPMD) {
        free(*weight);
        *weight = NULL;
    }
    if (bunch->time)
        beam_drift_to_mean_time(&bunch->particles, bunch->time);
    return STATUS_OK;
}

Status bunch_file_parse(BunchFile *bunch, FILE *file, const BunchRequest *request)
{
    *bunch = (BunchFile){.charge = request->charge, .mass = request->mass};
    TRY(read_stream(bunch, file, request));
    return finish(bunch);
}

static Status read_file(BunchFile *bunch, const char *path, const BunchRequest *request)
{
    if (hdf_is_one(path)) {
        *bunch = (BunchFile){.charge = request->charge, .mass = request->mass};
        TRY(openpmd_read_bunch(bunch, path, request));
        return finish(bunch);
    }
    const char *suffix = strrchr(path, '.');
    struct stat about;
    REQUIRE(stat(path, &about) == 0, "cannot open it: %s", strerror(errno));
    REQUIRE(!suffix || (S_ISDIR(about.st_mode) ? strncmp(suffix, ".bp", 3) : strcmp(suffix, ".json")) != 0,
            "openPMD is read only from HDF5; convert it with openpmd-pipe --infile FILE --outfile bunch.h5");
    REQUIRE(!S_ISDIR(about.st_mode),
            "it is a directory; name a file, or an openPMD series as in 'diags/data%%T.h5'");
    FILE *file = fopen(path, "rb");
    REQUIRE(file, "cannot open it: %s", strerror(errno));
    Status status = bunch_file_parse(bunch, file, request);
    fclose(file);
    return status;
}

Status bunch_file_read(BunchFile *bunch, const char *path, const BunchRequest *request)
{
    OWNED char *last = NULL;
    TRY(status_within(path, openpmd_last_file(&last, path)));
    return status_within(last, read_file(bunch, last, request));
}
