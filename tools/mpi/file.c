#include "tools/mpi/file.h"

#include <pnetcdf.h>

enum { MAX_RANK = 8 };

static const char *fault(int code)
{
    return code == NC_NOERR ? NULL : ncmpi_strerror(code);
}

const char *shared_file_open(int *file, const char *path, bool writing)
{
    return fault(ncmpi_open(MPI_COMM_WORLD, path, writing ? NC_WRITE : NC_NOWRITE, MPI_INFO_NULL, file));
}

const char *shared_file_transfer(int file, int variable, const size_t *start, const size_t *count,
                                 void *values, Element element, bool writing)
{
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
    return fault(ncmpi_close(file));
}
