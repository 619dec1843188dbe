#include "libcore/parallel/mpi/file.h"

#include "libcore/parallel/mpi/messages.h"

#include <pnetcdf.h>

enum { MAX_RANK = 8, MAX_OPEN = 8 };

static int open_files[MAX_OPEN], open_count;

/* PnetCDF's calls cannot be broken off. So a barrier before each shows that all ranks will make it, and this
 * gives all the same outcome. Its errors are negative. */
static const char *fault(int code)
{
    MPI_Allreduce(MPI_IN_PLACE, &code, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return code == NC_NOERR ? NULL : ncmpi_strerror(code);
}

const char *shared_file_open(int *file, const char *path, bool writing)
{
    exchange_barrier();
    const char *error =
        fault(open_count == MAX_OPEN
                  ? NC_ENFILE
                  : ncmpi_open(MPI_COMM_WORLD, path, writing ? NC_WRITE : NC_NOWRITE, MPI_INFO_NULL, file));
    if (!error)
        open_files[open_count++] = *file;
    return error;
}

const char *shared_file_transfer(int file, int variable, const size_t *start, const size_t *count,
                                 void *values, Element element, bool writing)
{
    exchange_barrier();
    int rank = 0, code = ncmpi_inq_varndims(file, variable, &rank);
    if (code != NC_NOERR || rank > MAX_RANK)
        return fault(code != NC_NOERR ? code : NC_EMAXDIMS);
    MPI_Offset from[MAX_RANK], length[MAX_RANK], total = 1;
    for (int d = 0; d < rank; d++)
        total *= length[d] = (MPI_Offset)count[d];
    for (int d = 0; d < rank; d++) /* even an empty block must start inside */
        from[d] = total ? (MPI_Offset)start[d] : 0;
    MPI_Datatype type = element == AS_DOUBLE  ? MPI_DOUBLE
                        : element == AS_INT64 ? MPI_LONG_LONG
                                              : MPI_DATATYPE_NULL;
    return fault(writing ? ncmpi_put_vara_all(file, variable, from, length, values, total, type)
                         : ncmpi_get_vara_all(file, variable, from, length, values, total, type));
}

const char *shared_file_close(int file)
{
    exchange_barrier();
    for (int n = 0; n < open_count; n++)
        if (open_files[n] == file)
            open_files[n] = open_files[--open_count];
    return fault(ncmpi_close(file));
}

void shared_files_close_all(void)
{
    while (open_count)
        ncmpi_close(open_files[--open_count]);
}
