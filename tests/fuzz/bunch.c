#include "formats/bunch_file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = file_of(data, size);
    SCOPED(bunch_file_free) BunchFile bunch = {0};
    passed(bunch_file_parse(&bunch, file, &(BunchRequest){.charge = -1, .mass = 1}));
    fclose(file);
    return 0;
}
