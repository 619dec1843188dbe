#include "formats/density_file.h"
#include "formats/particle_list.h"
#include "formats/sheet.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = file_of(data, size);
    SCOPED(sheet_free) Sheet sheet = {0};
    for (int c = 0, columns = passed(sheet_read(&sheet, file)) ? sheet.columns : 0; c < columns; c++) {
        OWNED double *values = NULL;
        passed(sheet_values(&values, &sheet, c));
    }
    rewind(file);
    SCOPED(density_file_free) DensityFile density = {0};
    SCOPED(map_free) DensityMap map = {0};
    double highest;
    if (passed(density_table_read(&density, file)))
        passed(density_file_copy(&map, &highest, &density, 1e-6));
    rewind(file);
    SCOPED(particle_list_free) ParticleList list = {.charge = -1, .mass = 1};
    passed(particle_list_read(&list, file));
    fclose(file);
    return 0;
}
