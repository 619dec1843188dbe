/* GPT's particles as text, as gdf2a writes and asci2gdf reads them: a line of names over rows in SI. A result
 * has many such groups, each under a line like "time 1e-9" or "position 0.5". */
#include "formats/bunch_readers.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The first are in the order of a particle's columns. */
enum { BETA = COLUMNS, GAMMA = BETA + AXES, ARRIVAL, CHARGE, MASS, OUR_UZ, NAMES };
static const char *const names[NAMES] = {"x",  "y",  "z", "GBx", "GBy", "GBz", "nmacro", "Bx",
                                         "By", "Bz", "G", "t",   "q",   "m",   "uz"};

typedef struct {
    int width;
    int place[NAMES]; /* -1 if missing */
} Header;

/* Returns whether the line is a header of GPT's. */
static bool read_header(Header *header, const char *line)
{
    Cell cells[MAX_CELLS];
    header->width = bunch_line_split(cells, line + strspn(line, " \t#%"));
    int *place = header->place;
    for (int n = 0; n < NAMES; n++) {
        place[n] = -1;
        for (int c = 0; c < header->width; c++)
            if (cells[c].length == (int)strlen(names[n]) &&
                strncasecmp(cells[c].start, names[n], strlen(names[n])) == 0)
                place[n] = c;
    }
    bool moves =
        place[MOMENTUM + Z] >= 0 || (place[BETA + Z] >= 0 && (place[GAMMA] >= 0 || place[WEIGHT] >= 0));
    return moves && place[OUR_UZ] < 0 && header->width < MAX_CELLS;
}

static bool is_blank(const char *line)
{
    Cell cells[MAX_CELLS];
    return bunch_line_split(cells, line) == 0;
}

/* A name and its value, such as "time 1e-9" or "cputime 3", or a text such as "@logo ...". */
static bool is_label(const char *line)
{
    Cell cells[MAX_CELLS];
    int count = bunch_line_split(cells, line);
    return count > 0 && (*cells[0].start == '@' || (count == 2 && !cell_number(&(double){0}, cells[0]) &&
                                                    cell_number(&(double){0}, cells[1])));
}

/* The lines of a group. Its rows lie between its header and its end. */
typedef struct {
    int label, header, end, rows;
} Group;

/* Finds the last group with particles, and counts them all. There is none if other data come first. */
static int find_groups(Group *last, const Lines *lines)
{
    Group group = {.label = -1, .header = -1};
    int count = 0, width = 0;
    for (int n = 0; n < lines->count; n++) {
        const char *line = lines->line[n];
        bool data = bunch_line_is_data(line);
        Cell cells[MAX_CELLS];
        Header header = {0};
        if (!data && read_header(&header, line)) {
            width = header.width;
            /* A header that only repeats, as in files that were joined, starts no group. */
            if (group.header < 0 || strcmp(line, lines->line[group.header]) != 0)
                group = (Group){.label = group.label, .header = n};
        } else if (!data && is_label(line)) {
            group = (Group){.label = n, .header = -1};
        } else if (data && !count && (group.header < 0 || bunch_line_split(cells, line) != width)) {
            break;
        } else if (group.header >= 0 && (data || (group.rows && !is_blank(line)))) {
            count += group.rows++ == 0;
            group.end = n + 1;
            *last = group;
        } else if (!is_blank(line) || (!count && header.place[OUR_UZ] >= 0)) {
            group.header = -1;
        }
    }
    return count;
}

static Status read_momentum(double u[AXES], const double value[NAMES], const Header *header)
{
    const double *beta = value + BETA;
    double speed2 = square(beta[X]) + square(beta[Y]) + square(beta[Z]);
    bool direct = header->place[MOMENTUM + Z] >= 0, has_gamma = header->place[GAMMA] >= 0;
    REQUIRE(direct || has_gamma || speed2 < 1, "the speed rounds to that of light; write the column G too");
    double gamma = has_gamma ? value[GAMMA] : 1 / sqrt(1 - speed2);
    for (int a = 0; a < AXES; a++)
        u[a] = direct ? value[MOMENTUM + a] : gamma * beta[a];
    return STATUS_OK;
}

static Status read_particle(BunchFile *bunch, size_t n, const double *row, const Header *header)
{
    double value[NAMES];
    for (int c = 0; c < NAMES; c++)
        value[c] = header->place[c] >= 0 ? row[header->place[c]] : 0;
    TRY(read_momentum(value + MOMENTUM, value, header));
    for (int c = 0; c < COLUMNS; c++)
        bunch->particles.column[c][n] = value[c];
    bunch->time[n] = value[ARRIVAL];
    if (!bunch->has_kind)
        return STATUS_OK;
    double charge = value[CHARGE] / ELEMENTARY_CHARGE, mass = value[MASS] / ELECTRON_MASS;
    REQUIRE(isfinite(charge) && isfinite(mass) && mass > 0, "q must be a charge in C, and m a mass in kg");
    if (n == 0) {
        bunch->charge = charge;
        bunch->mass = mass;
    }
    REQUIRE(fabs(charge - bunch->charge) <= 1e-5 * fabs(charge) && fabs(mass - bunch->mass) <= 1e-5 * mass,
            "q or m changes; give each species a file of its own");
    return STATUS_OK;
}

static Status check_group(BunchFile *bunch, const Lines *lines, const Group *group, int count)
{
    Cell label[MAX_CELLS] = {{"", 0}, {"", 0}};
    if (group->label >= 0)
        bunch_line_split(label, lines->line[group->label]);
    REQUIRE(label[0].length != 2 || strncmp(label[0].start, "ID", 2) != 0,
            "it holds trajectories, and not a bunch; run gdf2a on the result of GPT itself");
    return count == 1 ? STATUS_OK
                      : text_print(&bunch->remark, "the last of its %d outputs, from line %d", count,
                                   group->header + 1);
}

Status gpt_read_bunch(BunchFile *bunch, const Lines *lines)
{
    Group group = {0};
    int count = find_groups(&group, lines);
    if (count == 0)
        return STATUS_OK;
    bunch->format = BUNCH_GPT;
    TRY(check_group(bunch, lines, &group, count));
    Header header;
    read_header(&header, lines->line[group.header]);
    for (int a = 0; a < AXES; a++)
        REQUIRE(header.place[POSITION + a] >= 0, "GPT's column %s is missing", names[POSITION + a]);
    bunch->has_kind = header.place[CHARGE] >= 0 && header.place[MASS] >= 0;
    REQUIRE(bunch->has_kind || (header.place[CHARGE] < 0 && header.place[MASS] < 0),
            "it must have both of the columns q and m, or neither");
    TRY(bunch_file_allocate(bunch, (size_t)group.rows));
    TRY(ALLOCATE(bunch->line, group.rows));
    size_t n = 0;
    for (int line = group.header + 1; line < group.end; line++) {
        if (is_blank(lines->line[line]) || strcmp(lines->line[line], lines->line[group.header]) == 0)
            continue;
        double row[MAX_CELLS];
        char place[32];
        TRY(bunch_line_numbers(row, header.width, lines, line));
        snprintf(place, sizeof place, "line %d", line + 1);
        TRY(status_within(place, read_particle(bunch, n, row, &header)));
        bunch->line[n++] = line + 1;
    }
    return STATUS_OK;
}
