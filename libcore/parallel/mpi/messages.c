/* MPI cannot call off a collective operation, so those that an attempt uses are made of single messages. */
#include "libcore/parallel/mpi/messages.h"

#include <mpi.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_MESSAGE = 1 << 30, REDUCED_AT_ONCE = 4096 };

/* A rank may be one attempt ahead of another, so the notices of failure take two tags in turn. */
enum { TAG_DATA, TAG_COLLECTIVE, TAG_NOTICE };

typedef struct {
    MPI_Request request;
    bool receives;
} Posted;

static Communicator *comm;
static void (*close_open_files)(void);
static Posted *posted;
static int posted_count, posted_capacity;
static long long in_flight; /* sent less received: the sum over all ranks counts the messages under way */

static struct {
    bool is_open;
    int turn;
    MPI_Request notice;
    jmp_buf escape;
    char fault[8192];
} attempt = {.notice = MPI_REQUEST_NULL};

static void *grow(void *memory, size_t bytes)
{
    void *grown = realloc(memory, bytes ? bytes : 1);
    if (!grown)
        MPI_Abort(MPI_COMM_WORLD, 1);
    return grown;
}

static MPI_Request *next_request(bool receives)
{
    if (posted_count == posted_capacity) {
        posted_capacity = 2 * posted_capacity + 64;
        posted = grow(posted, (size_t)posted_capacity * sizeof *posted);
    }
    in_flight += receives ? -1 : 1;
    posted[posted_count].receives = receives;
    return &posted[posted_count++].request;
}

static void cancel_receive(MPI_Request *request)
{
    if (*request == MPI_REQUEST_NULL)
        return;
    MPI_Status status;
    int is_cancelled = 0;
    MPI_Cancel(request);
    MPI_Wait(request, &status);
    MPI_Test_cancelled(&status, &is_cancelled);
    in_flight += is_cancelled;
}

static void discard_arrivals(void)
{
    for (;;) {
        int found = 0, bytes = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
        if (!found)
            return;
        MPI_Get_count(&status, MPI_BYTE, &bytes);
        void *data = grow(NULL, (size_t)bytes);
        MPI_Recv(data, bytes, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        free(data);
        in_flight--;
    }
}

/* Leaves no message under way, so that their memory may be freed and the next exchange starts clean. */
static void drain(void)
{
    cancel_receive(&attempt.notice);
    for (int n = 0; n < posted_count; n++)
        if (posted[n].receives)
            cancel_receive(&posted[n].request);
    for (long long total = 1; total;) {
        discard_arrivals();
        MPI_Allreduce(&in_flight, &total, 1, MPI_LONG_LONG, MPI_SUM, MPI_COMM_WORLD);
    }
    while (posted_count)
        MPI_Wait(&posted[--posted_count].request, MPI_STATUS_IGNORE);
}

/* All ranks come here, and take the message of the lowest that has failed. */
static _Noreturn void leave_attempt(bool has_failed)
{
    attempt.is_open = false;
    drain();
    close_open_files();
    int lowest = has_failed ? comm->rank : comm->size;
    MPI_Allreduce(MPI_IN_PLACE, &lowest, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    MPI_Bcast(attempt.fault, sizeof attempt.fault, MPI_CHAR, lowest, MPI_COMM_WORLD);
    longjmp(attempt.escape, 1);
}

void exchange_break_off(const char *message)
{
    if (!attempt.is_open)
        return;
    snprintf(attempt.fault, sizeof attempt.fault, "%s", message);
    for (int rank = 0; rank < comm->size; rank++)
        MPI_Isend(NULL, 0, MPI_BYTE, rank, TAG_NOTICE + attempt.turn, MPI_COMM_WORLD, next_request(false));
    leave_attempt(true);
}

/* Waits for the messages that were posted from number `first` on. */
static void wait_from(int first)
{
    double began = MPI_Wtime();
    for (; posted_count > first; posted_count--) {
        MPI_Request either[] = {posted[posted_count - 1].request, attempt.notice};
        int which = 0;
        MPI_Waitany(2, either, &which, MPI_STATUS_IGNORE);
        attempt.notice = either[1];
        if (which == 1)
            leave_attempt(false);
    }
    comm->traffic.waited += MPI_Wtime() - began;
}

static int piece(size_t left)
{
    return left < LARGEST_MESSAGE ? (int)left : LARGEST_MESSAGE;
}

static void post_send(int to, const void *data, size_t bytes)
{
    comm->traffic.bytes += (double)bytes;
    comm->traffic.messages += bytes > 0;
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
        MPI_Isend((const char *)data + done, piece(bytes - done), MPI_BYTE, to, TAG_DATA, MPI_COMM_WORLD,
                  next_request(false));
}

static void post_receive(int from, void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += LARGEST_MESSAGE)
        MPI_Irecv((char *)data + done, piece(bytes - done), MPI_BYTE, from, TAG_DATA, MPI_COMM_WORLD,
                  next_request(true));
}

static void wait_for_all(void)
{
    wait_from(0);
}

static void send_now(int to, const void *data, int bytes)
{
    MPI_Isend(data, bytes, MPI_BYTE, to, TAG_COLLECTIVE, MPI_COMM_WORLD, next_request(false));
    wait_from(posted_count - 1);
}

static void receive_now(int from, void *data, int bytes)
{
    MPI_Irecv(data, bytes, MPI_BYTE, from, TAG_COLLECTIVE, MPI_COMM_WORLD, next_request(true));
    wait_from(posted_count - 1);
}

/* In a binomial tree, a rank's parent lies this far below it, and its children the lower powers of 2 above.
 */
static int tree_span(void)
{
    int span = 1;
    while (span < comm->size && !(comm->rank & span))
        span *= 2;
    return span;
}

static void broadcast(void *data, int bytes)
{
    if (comm->rank)
        receive_now(comm->rank - tree_span(), data, bytes);
    for (int gap = tree_span() / 2; gap; gap /= 2)
        if (comm->rank + gap < comm->size)
            send_now(comm->rank + gap, data, bytes);
}

static void reduce_piece(double *values, int count, Reduction reduction)
{
    static double theirs[REDUCED_AT_ONCE];
    int bytes = count * (int)sizeof *values;
    for (int gap = 1; gap < tree_span() && comm->rank + gap < comm->size; gap *= 2) {
        receive_now(comm->rank + gap, theirs, bytes);
        for (int n = 0; n < count; n++)
            values[n] = reduction == SUM        ? values[n] + theirs[n]
                        : theirs[n] > values[n] ? theirs[n]
                                                : values[n];
    }
    if (comm->rank)
        send_now(comm->rank - tree_span(), values, bytes);
    broadcast(values, bytes);
}

static void reduce(double *values, int count, Reduction reduction)
{
    for (int done = 0; done < count; done += REDUCED_AT_ONCE)
        reduce_piece(values + done, count - done < REDUCED_AT_ONCE ? count - done : REDUCED_AT_ONCE,
                     reduction);
}

void exchange_barrier(void)
{
    reduce(&(double){0}, 1, SUM);
}

static const char *make_attempt(const char *(*work)(void *context), void *context)
{
    attempt.is_open = true;
    attempt.turn = !attempt.turn;
    in_flight--;
    MPI_Irecv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, TAG_NOTICE + attempt.turn, MPI_COMM_WORLD, &attempt.notice);
    if (setjmp(attempt.escape))
        return attempt.fault;
    const char *fault = work(context);
    if (fault)
        exchange_break_off(fault);
    exchange_barrier(); /* none passes it unless all have succeeded */
    cancel_receive(&attempt.notice);
    attempt.is_open = false;
    return NULL;
}

void exchange_provide(Communicator *joined, void (*close_files)(void))
{
    close_open_files = close_files;
    comm = joined;
    comm->send = post_send;
    comm->receive = post_receive;
    comm->wait = wait_for_all;
    comm->reduce = reduce;
    comm->broadcast = broadcast;
    comm->attempt = make_attempt;
}
