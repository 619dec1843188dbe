#include "formats/sdds/sdds.h"

#include "formats/table/row.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DOUBLE, FLOAT, LONG64, LONG, SHORT, ULONG64, ULONG, USHORT, CHARACTER, STRING };
static const char *const type_names[] = {"double", "float",  "long64",    "long",   "short", "ulong64",
                                         "ulong",  "ushort", "character", "string", NULL};
static const size_t type_sizes[] = {8, 4, 8, 4, 2, 8, 4, 2, 1};

enum { MAX_FIELDS = 4096 };

#define CUT_OFF "the SDDS file is cut off"

bool sdds_is_one(const char *bytes, size_t size)
{
    return size >= 6 && memcmp(bytes, "SDDS", 4) == 0 && isdigit((unsigned char)bytes[4]) &&
           isspace((unsigned char)bytes[5]);
}

static bool goes_on_with(const Sdds *sdds, const char *text)
{
    return (size_t)(sdds->end - sdds->next) >= strlen(text) && memcmp(sdds->next, text, strlen(text)) == 0;
}

static bool next_is_among(const Sdds *sdds, const char *letters)
{
    return sdds->next < sdds->end && *sdds->next && strchr(letters, *sdds->next);
}

static void skip_line(Sdds *sdds)
{
    const char *end = memchr(sdds->next, '\n', (size_t)(sdds->end - sdds->next));
    sdds->next = end ? end + 1 : sdds->end;
}

/* Passes over these letters and over comments. */
static void skip(Sdds *sdds, const char *letters)
{
    while (next_is_among(sdds, letters) || goes_on_with(sdds, "!")) {
        sdds->big_endian |= goes_on_with(sdds, "!# big-endian");
        if (*sdds->next == '!')
            skip_line(sdds);
        else
            sdds->next++;
    }
}

/* A quoted text, or what comes before the next of `stops`. The end of a long one is dropped. */
static void read_word(SddsText word, Sdds *sdds, const char *stops)
{
    bool quoted = goes_on_with(sdds, "\"");
    size_t length = 0;
    for (sdds->next += quoted; sdds->next < sdds->end && !next_is_among(sdds, quoted ? "\"" : stops);) {
        sdds->next += *sdds->next == '\\' && sdds->next + 1 < sdds->end;
        if (length + 1 < sizeof(SddsText))
            word[length++] = *sdds->next;
        sdds->next++;
    }
    sdds->next += quoted && sdds->next < sdds->end;
    word[length] = '\0';
}

static double number_in(const char *word)
{
    double value;
    return cell_number(&value, (Cell){word, (int)strlen(word)}) ? value : NAN;
}

static Status describe_field(SddsField *field, const char *key, const char *value)
{
    if (strcmp(key, "name") == 0)
        snprintf(field->name, sizeof field->name, "%s", value);
    if (strcmp(key, "units") == 0)
        snprintf(field->units, sizeof field->units, "%s", value);
    if (strcmp(key, "fixed_value") == 0 && !field->is_column) {
        field->fixed = true;
        field->value = number_in(value);
    }
    return strcmp(key, "type") == 0 ? name_find(&field->type, "SDDS type", value, type_names) : STATUS_OK;
}

static void describe_data(Sdds *sdds, double *extra_lines, const char *key, const char *value)
{
    if (strcmp(key, "mode") == 0)
        sdds->binary = strcmp(value, "ascii") != 0;
    if (strcmp(key, "endian") == 0)
        sdds->big_endian = strcmp(value, "big") == 0;
    if (strcmp(key, "column_major_order") == 0)
        sdds->column_major = number_in(value) > 0;
    if (strcmp(key, "no_row_counts") == 0)
        sdds->no_row_counts = number_in(value) > 0;
    if (strcmp(key, "additional_header_lines") == 0)
        *extra_lines = number_in(value);
}

/* From after "&command" to after "&end". */
static Status read_namelist(Sdds *sdds, double *extra_lines, const char *command)
{
    SddsField field = {.is_column = strcmp(command, "column") == 0, .type = -1};
    bool is_field = field.is_column || strcmp(command, "parameter") == 0;
    for (skip(sdds, " \t\r\n,"); !goes_on_with(sdds, "&end"); skip(sdds, " \t\r\n,")) {
        SddsText key, value;
        read_word(key, sdds, "= \t\r\n,");
        skip(sdds, " \t");
        REQUIRE(goes_on_with(sdds, "="), "the SDDS header is damaged or cut off, in an &%s", command);
        sdds->next++;
        skip(sdds, " \t");
        read_word(value, sdds, " \t\r\n,&");
        if (is_field)
            TRY(describe_field(&field, key, value));
        else if (strcmp(command, "data") == 0)
            describe_data(sdds, extra_lines, key, value);
    }
    sdds->next += strlen("&end");
    if (!is_field)
        return STATUS_OK;
    REQUIRE(field.type >= 0, "the SDDS %s '%s' has no type", command, field.name);
    REQUIRE(sdds->field_count < MAX_FIELDS, "the SDDS header has too many parameters and columns");
    TRY(RESIZE(sdds->fields, sdds->field_count + 1));
    sdds->fields[sdds->field_count++] = field;
    return STATUS_OK;
}

Status sdds_open(Sdds *sdds, const char *bytes, size_t size)
{
    *sdds = (Sdds){.next = bytes, .end = bytes + size, .binary = true};
    skip_line(sdds);
    double extra_lines = 0;
    for (SddsText command = ""; strcmp(command, "data") != 0;) {
        skip(sdds, " \t\r\n");
        REQUIRE(goes_on_with(sdds, "&"), "the SDDS header is damaged, or has no &data");
        sdds->next++;
        read_word(command, sdds, " \t\r\n,");
        REQUIRE(strcmp(command, "array") != 0 && strcmp(command, "include") != 0,
                "an SDDS &%s cannot be read; pass the file through sddsconvert -delete=array,*", command);
        TRY(read_namelist(sdds, &extra_lines, command));
    }
    skip_line(sdds);
    for (int n = 0; !sdds->binary && n < extra_lines && sdds->next < sdds->end; n++)
        skip_line(sdds);
    return STATUS_OK;
}

static Status read_binary(double *value, Sdds *sdds, int type)
{
    size_t size = type_sizes[type == STRING ? LONG : type];
    REQUIRE((size_t)(sdds->end - sdds->next) >= size, CUT_OFF);
    uint64_t bits = 0;
    for (size_t n = 0; n < size; n++)
        bits = bits << 8 | (unsigned char)sdds->next[sdds->big_endian ? n : size - 1 - n];
    sdds->next += size;
    if (type == STRING) { /* its length comes first */
        REQUIRE((size_t)(sdds->end - sdds->next) >= bits, CUT_OFF);
        sdds->next += bits;
    }
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    *value = type == DOUBLE   ? wide.value
             : type == FLOAT  ? narrow.value
             : type == LONG64 ? (double)(int64_t)bits
             : type == LONG   ? (double)(int32_t)bits
             : type == SHORT  ? (double)(int16_t)bits
             : type == STRING ? NAN
                              : (double)bits;
    return STATUS_OK;
}

static Status read_value(double *value, Sdds *sdds, int type, const char *name)
{
    if (sdds->binary)
        return read_binary(value, sdds, type);
    SddsText word;
    skip(sdds, " \t\r\n");
    REQUIRE(sdds->next < sdds->end, CUT_OFF);
    read_word(word, sdds, " \t\r\n");
    *value = NAN;
    REQUIRE(type >= CHARACTER || cell_number(value, (Cell){word, (int)strlen(word)}),
            "'%s' in %s is not a number", word, name);
    return STATUS_OK;
}

/* In text, each has a line. That of a string may be empty. */
static Status read_parameters(Sdds *sdds)
{
    for (SddsField *field = sdds->fields; field < sdds->fields + sdds->field_count; field++) {
        if (field->is_column || field->fixed)
            continue;
        if (sdds->binary || field->type < CHARACTER) {
            TRY(read_value(&field->value, sdds, field->type, field->name));
        } else {
            skip(sdds, "");
            field->value = NAN;
        }
        if (!sdds->binary)
            skip_line(sdds);
    }
    return STATUS_OK;
}

static Status read_row_count(Sdds *sdds)
{
    double count = 0;
    TRY(read_value(&count, sdds, LONG, "the count of rows"));
    if (sdds->binary && count == INT32_MIN) /* the count does not fit, and follows */
        TRY(read_binary(&count, sdds, LONG64));
    REQUIRE(count >= 0 && count == rint(count), "the SDDS file is damaged: a page has %g rows", count);
    REQUIRE(count <= (double)(sdds->end - sdds->next), CUT_OFF);
    sdds->rows = (size_t)count;
    return STATUS_OK;
}

static Status read_cell(Sdds *sdds, SddsField *field, size_t row)
{
    if (!field->is_column)
        return STATUS_OK;
    /* A column grows with what has been read, so that a damaged count asks for no memory. */
    if ((row & (row - 1)) == 0)
        TRY(RESIZE(field->values, 2 * row + 1));
    return read_value(&field->values[row], sdds, field->type, field->name);
}

static Status read_row(Sdds *sdds, size_t row)
{
    for (int f = 0; f < sdds->field_count; f++)
        TRY(read_cell(sdds, &sdds->fields[f], row));
    return STATUS_OK;
}

/* Without a count, an empty line ends the page. */
static Status read_uncounted_rows(Sdds *sdds)
{
    sdds->rows = 0;
    for (skip(sdds, " \t\r"); sdds->next < sdds->end && *sdds->next != '\n'; skip(sdds, " \t\r")) {
        TRY(read_row(sdds, sdds->rows++));
        skip_line(sdds);
    }
    return STATUS_OK;
}

Status sdds_read_page(Sdds *sdds, bool *found)
{
    Sdds ahead = *sdds;
    if (!sdds->binary)
        skip(&ahead, " \t\r\n");
    *found = ahead.next < ahead.end;
    if (!*found)
        return STATUS_OK;
    if (sdds->binary)
        TRY(read_row_count(sdds));
    TRY(read_parameters(sdds));
    if (!sdds->binary && sdds->no_row_counts) {
        TRY(read_uncounted_rows(sdds));
        skip_line(sdds);
        return STATUS_OK;
    }
    if (!sdds->binary)
        TRY(read_row_count(sdds));
    bool by_column = sdds->binary && sdds->column_major;
    for (size_t row = 0; !by_column && row < sdds->rows; row++)
        TRY(read_row(sdds, row));
    for (int f = 0; by_column && f < sdds->field_count; f++)
        for (size_t row = 0; row < sdds->rows; row++)
            TRY(read_cell(sdds, &sdds->fields[f], row));
    if (!sdds->binary)
        skip_line(sdds);
    return STATUS_OK;
}

const SddsField *sdds_field(const Sdds *sdds, const char *name, bool is_column)
{
    for (int f = 0; f < sdds->field_count; f++)
        if (sdds->fields[f].is_column == is_column && strcmp(sdds->fields[f].name, name) == 0)
            return &sdds->fields[f];
    return NULL;
}

void sdds_free(Sdds *sdds)
{
    for (int f = 0; f < sdds->field_count; f++)
        free(sdds->fields[f].values);
    free(sdds->fields);
    *sdds = (Sdds){0};
}
