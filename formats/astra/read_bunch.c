/* ASTRA's particle distributions: ten columns without a header. The first row is the reference particle, and
 * the z, pz and clock of the others are relative to it. */
#include "formats/bunch_readers.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <string.h>
#include <strings.h>

/* In m, eV/c, ns and nC, after x, y, z, px, py and pz. */
enum { CLOCK = 2 * AXES, MACRO_CHARGE, SPECIES_INDEX, STATUS_FLAG, ASTRA_COLUMNS };

/* Below this flag a particle is passive (0 and 1), still in the cathode (down to -6), or lost. */
enum { FIRST_ACTIVE = 2, LAST_AT_CATHODE = -6 };

typedef double Row[ASTRA_COLUMNS];

/* Whether a line above the data is the header of another table. Users do label ASTRA's columns. */
static bool is_other_header(const char *line)
{
    Cell cells[MAX_CELLS];
    int count = bunch_line_split(cells, line + strspn(line, " \t#%"));
    if (strcasestr(line, "uz") && count >= COLUMNS)
        return true;
    return count >= ASTRA_COLUMNS &&
           !(count == ASTRA_COLUMNS && strncasecmp(cells[MOMENTUM].start, "px", 2) == 0 &&
             (strncasecmp(cells[STATUS_FLAG].start, "stat", 4) == 0 ||
              strncasecmp(cells[STATUS_FLAG].start, "flag", 4) == 0));
}

/* The line of the reference particle, or -1 if the text is not ASTRA's. */
static int find_reference(const Lines *lines)
{
    int first = 0;
    for (; first < lines->count && !bunch_line_is_data(lines->line[first]); first++)
        if (is_other_header(lines->line[first]))
            return -1;
    if (first == lines->count)
        return -1;
    Row row = {0};
    Status status = bunch_line_numbers(row, ASTRA_COLUMNS, lines, first);
    bool fits = !status.error && row[SPECIES_INDEX] == rint(row[SPECIES_INDEX]) && row[SPECIES_INDEX] >= 1 &&
                row[SPECIES_INDEX] <= 14 && row[STATUS_FLAG] == rint(row[STATUS_FLAG]) &&
                fabs(row[STATUS_FLAG]) < 100;
    status_free(&status);
    return fits ? first : -1;
}

static Status read_rows(Row *rows, size_t *count, BunchFile *bunch, const Lines *lines, int first)
{
    TRY(ALLOCATE(bunch->line, lines->count));
    for (int n = first; n < lines->count; n++) {
        Cell cells[MAX_CELLS];
        if (!bunch_line_split(cells, lines->line[n]))
            continue;
        double *row = rows[*count];
        TRY(bunch_line_numbers(row, ASTRA_COLUMNS, lines, n));
        if (n > first) {
            row[POSITION + Z] += rows[0][POSITION + Z];
            row[MOMENTUM + Z] += rows[0][MOMENTUM + Z];
        }
        bunch->line[(*count)++] = n + 1;
    }
    rows[0][CLOCK] = 0;
    return STATUS_OK;
}

static Status find_lost(BunchFile *bunch, Row *rows, size_t count)
{
    TRY(ALLOCATE(bunch->lost, count));
    bool charged = false, waiting = false;
    for (size_t n = 0; n < count; n++) {
        double flag = rows[n][STATUS_FLAG];
        bunch->lost[n] = !(flag >= FIRST_ACTIVE);
        bunch->left_out += bunch->lost[n];
        waiting |= flag < 0 && flag >= LAST_AT_CATHODE;
        charged |= !bunch->lost[n] && rows[n][MACRO_CHARGE] != 0;
    }
    REQUIRE(bunch->left_out < count || !waiting,
            "its particles have not left the cathode; give a distribution that ASTRA has tracked");
    /* Other programs put a mean there, which is no particle. */
    bunch->lost[0] |= charged && rows[0][MACRO_CHARGE] == 0;
    return STATUS_OK;
}

static Status find_kind(BunchFile *bunch, Row *rows, size_t count, const BunchRequest *request)
{
    double index = NAN;
    for (size_t n = 0; n < count; n++) {
        if (bunch->lost[n])
            continue;
        REQUIRE(isnan(index) || rows[n][SPECIES_INDEX] == index,
                "line %d: the particle index changes; give each species a file of its own", bunch->line[n]);
        index = rows[n][SPECIES_INDEX];
    }
    bunch->has_kind = index == 1 || index == 2 || index == 3;
    REQUIRE(bunch->has_kind || request->kind_given || isnan(index),
            "ASTRA's particle index %g stands for an ion; give its --charge-state and --mass", index);
    if (bunch->has_kind) {
        bunch->charge = index == 1 ? -1 : 1;
        bunch->mass = index == 3 ? PROTON_MASS / ELECTRON_MASS : 1;
    }
    REQUIRE(bunch->charge != 0, "ASTRA's particles cannot be neutral");
    return STATUS_OK;
}

Status astra_read_bunch(BunchFile *bunch, const Lines *lines, const BunchRequest *request)
{
    int first = find_reference(lines);
    if (first < 0)
        return STATUS_OK;
    bunch->format = BUNCH_ASTRA;
    OWNED Row *rows = NULL;
    size_t count = 0;
    TRY(ALLOCATE(rows, lines->count));
    TRY(read_rows(rows, &count, bunch, lines, first));
    TRY(find_lost(bunch, rows, count));
    TRY(find_kind(bunch, rows, count, request));
    TRY(bunch_file_allocate(bunch, count));

    /* ASTRA writes a bunch at one time, and the clock then tells when a particle was emitted. Only for a
     * bunch on one plane can it be the time of arrival. */
    double plane = NAN;
    bool on_plane = true;
    for (size_t n = 0; n < count; n++)
        if (!bunch->lost[n]) {
            on_plane &= isnan(plane) || rows[n][POSITION + Z] == plane;
            plane = rows[n][POSITION + Z];
        }
    double *const *column = bunch->particles.column;
    for (size_t n = 0; n < count; n++) {
        for (int a = 0; a < AXES; a++) {
            column[POSITION + a][n] = rows[n][POSITION + a];
            column[MOMENTUM + a][n] =
                rows[n][MOMENTUM + a] * ELEMENTARY_CHARGE / (bunch->mass * ELECTRON_REST_ENERGY);
        }
        column[WEIGHT][n] = fabs(1e-9 * rows[n][MACRO_CHARGE] / (bunch->charge * ELEMENTARY_CHARGE));
        bunch->time[n] = on_plane ? 1e-9 * rows[n][CLOCK] : 0;
    }
    return STATUS_OK;
}
