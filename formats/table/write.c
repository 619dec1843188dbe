#include "formats/table/write.h"

#include <math.h>
#include <stdlib.h>

Status table_begin(Table *table, Output *output, const Column *column, int count)
{
    return table_begin_noted(table, output, column, count, NULL);
}

Status table_begin_noted(Table *table, Output *output, const Column *column, int count, const char *note)
{
    *table = (Table){output, count};
    bool fresh = !output->file;
    TRY(output_begin(output));
    if (fresh && note)
        fprintf(output->file, "# %s\n", note);
    for (int c = 0; fresh && c < count; c++)
        fprintf(output->file, "# %s: %s\n", column[c].name, column[c].unit);
    for (int c = 0; fresh && c < count; c++)
        fprintf(output->file, "%s%c", column[c].name, c + 1 < count ? '\t' : '\n');
    return STATUS_OK;
}

void table_row(const Table *table, const double *values)
{
    for (int c = 0; c < table->columns; c++) {
        char text[32] = "nan";
        for (int digits = 15; digits <= 17 && !isnan(values[c]) && strtod(text, NULL) != values[c]; digits++)
            snprintf(text, sizeof text, "%.*g", digits, values[c] + 0.0);
        fprintf(table->output->file, "%s%c", text, c + 1 < table->columns ? '\t' : '\n');
    }
}
