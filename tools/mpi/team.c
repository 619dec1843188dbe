/* The team, on MPI. Its errors are fatal, which is MPI's default. */
#include "libcore/base/team.h"

#include "tools/mpi/file.h"

#include <mpi.h>
#include <stdlib.h>
#include <unistd.h>

enum { LARGEST_MESSAGE = 1 << 30 };

/* In s: how long a rank that has failed waits for the others to fail too. */
static const double patience = 2;

static Team team;
static MPI_Comm failures;
static MPI_Request *requests;
static int request_count, request_capacity;

static MPI_Request *next_request(void)
{
    if (request_count == request_capacity) {
        request_capacity = 2 * request_capacity + 64;
        MPI_Request *grown = reallocarray(requests, (size_t)request_capacity, sizeof(MPI_Request));
        if (!grown)
            MPI_Abort(MPI_COMM_WORLD, 1);
        requests = grown;
    }
    return &requests[request_count++];
}

static int piece(size_t left)
{
    return left < LARGEST_MESSAGE ? (int)left : LARGEST_MESSAGE;
}

static void post_send(int to, const void *data, size_t bytes)
{
    team.traffic.bytes += (double)bytes;
    team.traffic.messages += bytes > 0;
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
        MPI_Isend((const char *)data + done, piece(bytes - done), MPI_BYTE, to, 0, MPI_COMM_WORLD,
                  next_request());
}

static void post_receive(int from, void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
        MPI_Irecv((char *)data + done, piece(bytes - done), MPI_BYTE, from, 0, MPI_COMM_WORLD,
                  next_request());
}

static void wait_for_all(void)
{
    double began = MPI_Wtime();
    MPI_Waitall(request_count, requests, MPI_STATUSES_IGNORE);
    request_count = 0;
    team.traffic.waited += MPI_Wtime() - began;
}

static void broadcast(void *data, int bytes)
{
    MPI_Bcast(data, bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

/* MPI does not promise that MPI_Allreduce rounds a sum alike on all ranks. */
static void reduce(double *values, int count, Reduction reduction)
{
    double began = MPI_Wtime();
    if (reduction == MAXIMUM) {
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    } else {
        MPI_Reduce(team.rank ? values : MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
        MPI_Bcast(values, count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }
    team.traffic.waited += MPI_Wtime() - began;
}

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
    for (int rank = 0; rank < team.size; rank++) {
        MPI_Request *request = next_request();
        MPI_Isend(NULL, 0, MPI_BYTE, rank, 0, failures, request);
        MPI_Request_free(request);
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
    team = (Team){.send = post_send,
                  .receive = post_receive,
                  .wait = wait_for_all,
                  .reduce = reduce,
                  .broadcast = broadcast,
                  .file_open = shared_file_open,
                  .file_transfer = shared_file_transfer,
                  .file_close = shared_file_close,
                  .finish = finish,
                  .give_up = give_up};
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    MPI_Comm_dup(MPI_COMM_WORLD, &failures);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team.on_this_machine);
    MPI_Comm_rank(machine, &team.turn);
    MPI_Comm_free(&machine);
    return &team;
}
