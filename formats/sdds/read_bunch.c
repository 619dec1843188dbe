/* elegant's phase space: the particles as they cross one plane, which becomes z = 0. */
#include "formats/bunch_readers.h"

#include "formats/sdds/sdds.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <string.h>

/* xp and yp are the slopes px/pz and py/pz, and p is βγ. */
enum { AT_X, AT_Y, SLOPE_X, SLOPE_Y, ARRIVAL, BETA_GAMMA, NAMES };
static const char *const names[NAMES] = {"x", "y", "xp", "yp", "t", "p"};
static const char *const units[NAMES] = {"m", "m", "rad", "rad", "s", "m$be$nc"};
static const char proton_unit[] = "m$bp$nc";

static Status check_columns(const Sdds *sdds)
{
    for (int c = 0; c < NAMES; c++) {
        const SddsField *column = sdds_field(sdds, names[c], true);
        REQUIRE(column, "the SDDS column %s is missing; a bunch of elegant has x, xp, y, yp, t and p",
                names[c]);
        const char *unit = column->units;
        REQUIRE(!*unit || strcmp(unit, units[c]) == 0 || (c == BETA_GAMMA && strcmp(unit, proton_unit) == 0),
                "the SDDS column %s is in '%s', and should be in elegant's unit '%s'", names[c], unit,
                units[c]);
    }
    return STATUS_OK;
}

static Status take_page(BunchFile *bunch, const Sdds *sdds)
{
    const double *stored[NAMES];
    for (int c = 0; c < NAMES; c++)
        stored[c] = sdds_field(sdds, names[c], true)->values;
    const SddsField *total = sdds_field(sdds, "Charge", false);
    REQUIRE(!total || !*total->units || strcmp(total->units, "C") == 0,
            "the SDDS parameter Charge is in '%s', and should be in C", total->units);
    REQUIRE(bunch->charge != 0, "elegant's particles cannot be neutral");
    double number = total ? fabs(total->value / (bunch->charge * ELEMENTARY_CHARGE)) : 0;
    TRY(bunch_file_allocate(bunch, sdds->rows));
    double *const *column = bunch->particles.column;
    for (size_t n = 0; n < sdds->rows; n++) {
        double xp = stored[SLOPE_X][n], yp = stored[SLOPE_Y][n];
        double uz = stored[BETA_GAMMA][n] / sqrt(1 + xp * xp + yp * yp);
        column[POSITION + X][n] = stored[AT_X][n];
        column[POSITION + Y][n] = stored[AT_Y][n];
        column[MOMENTUM + X][n] = xp * uz;
        column[MOMENTUM + Y][n] = yp * uz;
        column[MOMENTUM + Z][n] = uz;
        column[WEIGHT][n] = number / (double)sdds->rows;
        bunch->time[n] = stored[ARRIVAL][n];
    }
    return STATUS_OK;
}

Status elegant_read_bunch(BunchFile *bunch, const char *bytes, size_t size, const BunchRequest *request)
{
    bunch->format = BUNCH_ELEGANT;
    SCOPED(sdds_free) Sdds sdds = {0};
    TRY(sdds_open(&sdds, bytes, size));
    TRY(check_columns(&sdds));
    if (!request->kind_given && strcmp(sdds_field(&sdds, names[BETA_GAMMA], true)->units, proton_unit) == 0) {
        bunch->charge = 1;
        bunch->mass = PROTON_MASS / ELECTRON_MASS;
    }
    int pages = 0;
    for (bool found = true; found; pages += found)
        TRY(sdds_read_page(&sdds, &found));
    REQUIRE(sdds.rows > 0, "%s has no particles", pages > 1 ? "its last page" : "it");
    if (pages > 1)
        TRY(text_print(&bunch->remark, "the last of its %d pages", pages));
    return take_page(bunch, &sdds);
}
