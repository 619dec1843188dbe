#include "formats/netcdf/file_length.h"

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = file_of(data, size);
    SCOPED(header_free) Header header = {0};
    if (passed(header_read(&header, file)) && (header.size > size || header.length < header.size))
        abort();
    fclose(file);
    return 0;
}
