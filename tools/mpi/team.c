/* The team, on MPI. Its errors are fatal, which is MPI's default. */
#include "libcore/base/team.h"

#include "tools/mpi/exchange.h"
#include "tools/mpi/file.h"

#include <mpi.h>
#include <unistd.h>

/* In s: how long a rank that has failed waits for the others to fail too. */
static const double patience = 2;

static Team team;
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
    for (int rank = 0; rank < team.size; rank++) {
        MPI_Request request;
        MPI_Isend(NULL, 0, MPI_BYTE, rank, 0, failures, &request);
        MPI_Request_free(&request);
    }
    int failed = 0, lowest = team.rank;
    for (double end = MPI_Wtime() + patience; failed < team.size && MPI_Wtime() < end;) {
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
    if (lowest == team.rank)
        report(message);
    if (failed == team.size)
        return;
    if (lowest != team.rank)
        sleep((unsigned)(5 * patience));
    MPI_Abort(MPI_COMM_WORLD, 1);
}

Team *expic_team_start(void)
{
    team = (Team){.file_open = shared_file_open,
                  .file_transfer = shared_file_transfer,
                  .file_close = shared_file_close,
                  .finish = finish,
                  .give_up = give_up};
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    exchange_provide(&team, shared_files_close_all);
    MPI_Comm_dup(MPI_COMM_WORLD, &failures);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team.on_this_machine);
    MPI_Comm_rank(machine, &team.turn);
    MPI_Comm_free(&machine);
    return &team;
}
