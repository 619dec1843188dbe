#include "formats/netcdf/file_length.h"

#include "libcore/base/memory.h"

#include <errno.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEADER = 64 << 20, MAX_ITEMS = 1 << 20 };

static const uint64_t max_length = UINT64_C(1) << 50;

typedef struct {
    Header *header;
    FILE *file;
    size_t capacity;
    size_t count_bytes, offset_bytes;
    uint64_t *dimension, dimensions;
    Status status; /* after a failure, everything reads as zero */
} Parser;

static void check(Parser *parser, bool sound)
{
    if (!sound)
        status_keep(&parser->status, failure("the netCDF header is damaged"));
}

static const unsigned char *take(Parser *parser, uint64_t count)
{
    Header *header = parser->header;
    check(parser, count <= MAX_HEADER - header->size);
    if (!parser->status.error && header->size + count > parser->capacity) {
        parser->capacity = 2 * (header->size + count);
        parser->status = RESIZE(header->bytes, parser->capacity);
    }
    if (parser->status.error)
        return NULL;
    unsigned char *start = header->bytes + header->size;
    size_t got = fread(start, 1, count, parser->file);
    header->size += got;
    if (got == count)
        return start;
    parser->status = ferror(parser->file)
                         ? failure("%s", strerror(errno))
                         : failure("the state is cut off after %zu bytes, in its header", header->size);
    return NULL;
}

static uint64_t number(Parser *parser, size_t bytes)
{
    const unsigned char *digit = take(parser, bytes);
    uint64_t value = 0;
    for (size_t i = 0; digit && i < bytes; i++)
        value = value << 8 | digit[i];
    return value;
}

static uint64_t bounded_count(Parser *parser, uint64_t most)
{
    uint64_t count = number(parser, parser->count_bytes);
    check(parser, count <= most);
    return parser->status.error ? 0 : count;
}

static uint64_t product(Parser *parser, uint64_t a, uint64_t b)
{
    check(parser, b == 0 || a <= max_length / b);
    return parser->status.error ? 0 : a * b;
}

static uint64_t padded(uint64_t bytes)
{
    return (bytes + 3) / 4 * 4;
}

static void skip_name(Parser *parser)
{
    take(parser, padded(bounded_count(parser, NC_MAX_NAME))); /* netCDF would copy a longer one whole */
}

static uint64_t type_size(Parser *parser)
{
    static const unsigned char size[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    uint64_t type = number(parser, 4);
    check(parser, type > 0 && type < sizeof size);
    return parser->status.error ? 0 : size[type];
}

static uint64_t list_length(Parser *parser)
{
    number(parser, 4); /* the list's tag */
    return bounded_count(parser, MAX_ITEMS);
}

static void skip_attributes(Parser *parser)
{
    for (uint64_t left = list_length(parser); left > 0; left--) {
        skip_name(parser);
        uint64_t size = type_size(parser);
        take(parser, padded(size * bounded_count(parser, MAX_HEADER)));
    }
}

static void read_dimensions(Parser *parser)
{
    uint64_t count = list_length(parser);
    status_keep(&parser->status, ALLOCATE(parser->dimension, count));
    for (; !parser->status.error && parser->dimensions < count; parser->dimensions++) {
        skip_name(parser);
        parser->dimension[parser->dimensions] = bounded_count(parser, max_length);
    }
}

/* The values in a variable, or in one record of it. The header's own figure overflows above 4 GiB. */
static uint64_t read_shape(Parser *parser, bool *has_records)
{
    uint64_t values = 1;
    for (uint64_t left = bounded_count(parser, MAX_ITEMS); left > 0; left--) {
        uint64_t id = number(parser, parser->count_bytes);
        check(parser, id < parser->dimensions);
        if (parser->status.error)
            return 0;
        *has_records |= parser->dimension[id] == 0;
        values = product(parser, values, parser->dimension[id] ? parser->dimension[id] : 1);
    }
    return values;
}

static uint64_t read_variables(Parser *parser, uint64_t records)
{
    uint64_t end = 0, record_start = 0, record_size = 0, record_variables = 0, only_size = 0;
    for (uint64_t left = list_length(parser); left > 0; left--) {
        skip_name(parser);
        bool has_records = false;
        uint64_t values = read_shape(parser, &has_records);
        skip_attributes(parser);
        uint64_t size = product(parser, values, type_size(parser));
        number(parser, parser->count_bytes);
        uint64_t begin = number(parser, parser->offset_bytes);
        check(parser, begin <= max_length && record_size <= max_length);
        if (has_records) {
            record_start = record_variables++ ? record_start : begin;
            record_size += padded(only_size = size);
        } else if (begin + padded(size) > end) {
            end = begin + padded(size);
        }
    }
    /* The records of a lone variable are not padded. */
    uint64_t record_end =
        record_start + product(parser, records, record_variables == 1 ? only_size : record_size);
    return records && record_end > end ? record_end : end;
}

/* HDF5's superblock has the address of the file's end as the third of its addresses, lowest byte first. */
static uint64_t read_superblock(Parser *parser)
{
    take(parser, 4); /* the rest of the signature */
    uint64_t version = number(parser, 1);
    take(parser, version < 2 ? 4 : 0);
    uint64_t size = number(parser, 1), end = 0;
    check(parser, version <= 3 && size <= sizeof end);
    take(parser, (version == 0 ? 10 : version == 1 ? 14 : 2) + 2 * size);
    for (uint64_t n = 0; n < size && !parser->status.error; n++)
        end |= number(parser, 1) << 8 * n;
    check(parser, end >= parser->header->size && end <= max_length);
    return end;
}

Status header_read(Header *header, FILE *file)
{
    *header = (Header){0};
    Parser parser = {.header = header, .file = file};
    const unsigned char *magic = take(&parser, 4);
    if (!magic && (ferror(file) || !header->bytes || memcmp(header->bytes, "CDF", header->size) == 0))
        return parser.status;
    status_free(&parser.status);
    header->is_hdf5 = magic && memcmp(magic, "\211HDF", 4) == 0;
    if (header->is_hdf5) {
        header->length = read_superblock(&parser);
        return parser.status;
    }
    REQUIRE(magic && memcmp(magic, "CDF", 3) == 0 && (magic[3] == 1 || magic[3] == 2 || magic[3] == 5),
            "this is not a netCDF state; make one with mkgrid");
    parser.count_bytes = magic[3] == 5 ? 8 : 4;
    parser.offset_bytes = magic[3] == 1 ? 4 : 8;

    uint64_t records = bounded_count(&parser, max_length);
    read_dimensions(&parser);
    skip_attributes(&parser);
    uint64_t end = read_variables(&parser, records);
    header->length = end > header->size ? end : header->size;
    free(parser.dimension);
    return parser.status;
}

Status header_start_image(char **image, const Header *header, size_t spare)
{
    TRY(ALLOCATE(*image, header->length + spare));
    memcpy(*image, header->bytes, header->size);
    return STATUS_OK;
}

void header_free(Header *header)
{
    free(header->bytes);
    *header = (Header){0};
}
