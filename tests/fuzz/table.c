#include "formats/density_file.h"
#include "formats/table/read.h"
#include "formats/table/read_bunch.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = file_of(data, size);
    SCOPED(text_table_free) TextTable text_table = {0};
    for (int c = 0, columns = passed(text_table_read(&text_table, file)) ? text_table.columns : 0;
         c < columns; c++) {
        OWNED double *values = NULL;
        passed(text_table_values(&values, &text_table, c));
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
