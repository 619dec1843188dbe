/* The communicator, on MPI. Its errors are fatal, which is MPI's default. */
#include "libcore/parallel/communicator.h"

#include "libcore/parallel/mpi/file.h"
#include "libcore/parallel/mpi/messages.h"

#include <mpi.h>
#include <unistd.h>

/* In s: how long a rank that has failed waits for the others to fail too. */
static const double patience = 2;

static Communicator comm;
static MPI_Comm failures;

static void finish(void)
{
    int finished = 0;
    MPI_Finalized(&finished);
    if (!finished)
        MPI_Finalize();
}

/* A rank that fails tells all others. The lowest of those that have failed reports. */
static void give_up(void (*report)(const char *message), const char *message)
{
    exchange_break_off(message);
    for (int rank = 0; rank < comm.size; rank++) {
        MPI_Request request;
        MPI_Isend(NULL, 0, MPI_BYTE, rank, 0, failures, &request);
        MPI_Request_free(&request);
    }
    int failed = 0, lowest = comm.rank;
    for (double end = MPI_Wtime() + patience; failed < comm.size && MPI_Wtime() < end;) {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, failures, &found, &status);
        if (!found) {
            usleep(1000);
            continue;
        }
        MPI_Recv(NULL, 0, MPI_BYTE, status.MPI_SOURCE, 0, failures, MPI_STATUS_IGNORE);
        lowest = status.MPI_SOURCE < lowest ? status.MPI_SOURCE : lowest;
        failed++;
    }
    if (lowest == comm.rank)
        report(message);
    if (failed == comm.size)
        return;
    if (lowest != comm.rank)
        sleep((unsigned)(5 * patience));
    MPI_Abort(MPI_COMM_WORLD, 1);
}

Communicator *expic_mpi_start(void)
{
    comm = (Communicator){.file_open = shared_file_open,
                          .file_transfer = shared_file_transfer,
                          .file_close = shared_file_close,
                          .finish = finish,
                          .give_up = give_up};
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &comm.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &comm.size);
    exchange_provide(&comm, shared_files_close_all);
    MPI_Comm_dup(MPI_COMM_WORLD, &failures);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &comm.local_size);
    MPI_Comm_rank(machine, &comm.turn);
    MPI_Comm_free(&machine);
    return &comm;
}
