#include "formats/table/column_names.h"

#include "formats/text/decimal.h"
#include "formats/text/quantity.h"
#include "formats/text/unit.h"
#include "libcore/base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* In small letters, and without blanks or punctuation. */
static const char *const spellings[MEANS_UNKNOWN] = {
    [MEANS_X] = " x xpos posx xposition positionx ",
    [MEANS_Y] = " y ypos posy yposition positiony ",
    [MEANS_Z] = " z zpos posz zposition positionz longitudinalposition axialposition ",
    [MEANS_UX] = " ux gammabetax betagammax gbx bgx γβx βγx ",
    [MEANS_UY] = " uy gammabetay betagammay gby bgy γβy βγy ",
    [MEANS_UZ] = " uz gammabetaz betagammaz gbz bgz γβz βγz ",
    [MEANS_WEIGHT] = " w weight weights weighting ",
    [MEANS_PX] = " px momentumx ",
    [MEANS_PY] = " py momentumy ",
    [MEANS_PZ] = " pz momentumz ",
    [MEANS_R] = " r radius radialposition radialdistance ",
    [MEANS_POSITION] = " position pos distance ",
    [MEANS_DENSITY] =
        " n ne density dens factor electrondensity electronsdensity plasmadensity numberdensity ",
    [MEANS_LABEL] = " id index unnamed0 step time ",
};

static bool is_listed(const char *list, const char *text, size_t length)
{
    char word[sizeof(CellText) + 2] = " ", *to = word + 1;
    for (size_t i = 0; i < length && i < sizeof(CellText) - 1; i++)
        if (!strchr(" _-./:${}", text[i]))
            *to++ = (char)tolower((unsigned char)text[i]);
    *to = ' ';
    return strstr(list, word) != NULL;
}

static Meaning meaning_of(const char *name, size_t length)
{
    Meaning meaning = 0;
    while (meaning < MEANS_UNKNOWN && !is_listed(spellings[meaning], name, length))
        meaning++;
    return meaning;
}

bool is_scale(const char *text)
{
    OWNED char *plain = NULL;
    Status status = unit_plain(&plain, text);
    Decimal number = decimal_scan(status.error ? "" : plain);
    status_free(&status);
    return number.digit_count == 1 && *number.digits == '1' && number.exponent && !*number.end;
}

bool is_mc(const char *text)
{
    return is_listed(" mc pmc m*c m·c ", text, strlen(text));
}

bool is_no_unit(const char *text)
{
    return !text[strspn(text, " -")] || strcmp(text, "1") == 0 ||
           is_listed(" au arb arbu arbunit arbunits arbitraryunits norm normalized normalised none "
                     "dimensionless n0 ",
                     text, strlen(text));
}

/* In a name such as ne_1e18cm3 or n/cm3, the volume divides. */
static void divide_by_volume(CellText unit)
{
    static const char *const volumes[] = {"cm3", "cm^3", "cm³", "cc", "m3", "m^3", "m³"};
    size_t length = strlen(unit);
    for (int n = 0; n < LENGTH(volumes) && !is_unit_for(unit, DENSITY); n++) {
        int kept = (int)length - (int)strlen(volumes[n]);
        CellText divided;
        if (kept >= 0 && strcasecmp(unit + kept, volumes[n]) == 0 &&
            snprintf(divided, sizeof divided, "%.*s/%s", kept, unit, volumes[n]) < (int)sizeof divided &&
            is_unit_for(divided, DENSITY))
            memcpy(unit, divided, sizeof divided);
    }
}

ColumnName column_name_read(const char *name)
{
    ColumnName found = {.meaning = meaning_of(name, strlen(name))};
    if (found.meaning != MEANS_UNKNOWN || !*name || strlen(name) >= sizeof(CellText))
        return found;
    if (is_unit(name)) { /* n_c is not n in the unit c, nor W/cm2 a weight */
        memcpy(found.unit, name, strlen(name) + 1);
        return found;
    }
    /* The longest known name wins, so n_e/cm3 is not n in the unit e/cm3. */
    for (const char *mark = name + 1; *mark; mark++) {
        if (!strchr("_/ ,:", *mark) && strncmp(mark, "×", strlen("×")) != 0)
            continue;
        const char *rest = mark + strspn(mark, "_/ ,:");
        bool announced = memchr(mark, '/', (size_t)(rest - mark)) != NULL;
        if (strncasecmp(rest, "in", 2) == 0 && rest[2] && strchr("_ ", rest[2])) {
            announced = true;
            rest += 3;
        }
        ColumnName split = {.meaning = meaning_of(name, (size_t)(mark - name))};
        snprintf(split.unit, sizeof split.unit, "%s", rest);
        divide_by_volume(split.unit);
        bool plausible = is_unit(split.unit) || is_scale(split.unit) || is_mc(rest);
        if (split.meaning != MEANS_UNKNOWN ? *rest && (plausible || announced) : plausible && !*found.unit)
            found = split;
    }
    return found;
}

Status text_table_find_meaning(int *column, const TextTable *text_table, Meaning meaning, const char *symbol)
{
    int best = 0, rival = -1;
    *column = -1;
    for (int c = text_table->has_index; c < text_table->columns; c++) {
        const char *name = text_table->name[c];
        int rank = column_name_read(name).meaning != meaning ? 0
                   : !symbol ? 1 + is_listed(" n ne density factor ", name, strlen(name))
                             : 1 + !strcasecmp(name, symbol) + !strcmp(name, symbol);
        if (rank > best) {
            *column = c;
            best = rank;
            rival = -1;
        } else if (rank && rank == best) {
            rival = c;
        }
    }
    REQUIRE(rival < 0, "both '%s' and '%s' could be %s; keep one", text_table->name[*column],
            text_table->name[rival], symbol ? symbol : "the density");
    return STATUS_OK;
}

Status text_table_unit(CellText unit, const TextTable *text_table, int column)
{
    ColumnName name = column_name_read(text_table->name[column]);
    const char *given = text_table->unit[column];
    bool scaled = *given && is_scale(name.unit);
    REQUIRE(!*given || !*name.unit || scaled || strcmp(given, name.unit) == 0 ||
                (name.meaning == MEANS_UNKNOWN && !is_unit_for(name.unit, DENSITY)),
            "the column '%s' has the unit '%s' as well; keep one", text_table->name[column], given);
    int length = snprintf(unit, sizeof(CellText), "%s%s%s", scaled || !*given ? name.unit : "",
                          scaled ? " " : "", given);
    REQUIRE(length < (int)sizeof(CellText), "the unit of the column '%s' is too long",
            text_table->name[column]);
    return STATUS_OK;
}

/* Whether a line says that positions are in another unit than m. */
static bool gives_length_unit(const char *line)
{
    static const char marks[] = " \t,;:.=[]()\"#%";
    bool of_positions = false, has_unit = false, announced = false;
    for (const char *word = line + strspn(line, marks); *word; word += strspn(word, marks)) {
        CellText text;
        size_t length = strcspn(word, marks);
        snprintf(text, sizeof text, "%.*s", (int)length, word);
        of_positions |= is_listed(" x y z r position positions lengths coordinates units ", word, length);
        announced |= word > line && strchr("[(", word[-1]);
        has_unit |= announced && !isdigit((unsigned char)*text) && strcasecmp(text, "m") != 0 &&
                    strncasecmp(text, "met", 3) != 0 && is_unit_for(text, DISTANCE);
        announced = is_listed(" in unit units ", word, length);
        word += length;
    }
    return of_positions && has_unit;
}

Status text_table_length_unit(CellText unit, const TextTable *text_table, int column)
{
    TRY(text_table_unit(unit, text_table, column));
    for (int n = 0; !*unit && text_table->rows && n < text_table->row[0]; n++)
        REQUIRE(n == text_table->header_line || n == text_table->units_line ||
                    !gives_length_unit(text_table->lines[n]),
                "line %d speaks of a unit of length, but the column %s has none; put it in the header, as in "
                "z [mm]",
                n + 1, text_table->name[column]);
    return STATUS_OK;
}
