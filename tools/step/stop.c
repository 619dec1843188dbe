#include "tools/step/stop.h"

#include "libcore/base/memory.h"

#include <math.h>
#include <omp.h>
#include <signal.h>
#include <stdatomic.h>

static const struct {
    int number;
    const char *name;
} signals[] = {{SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGUSR1, "SIGUSR1"}};

/* Any thread may take the signal. */
static atomic_int caught;

static void take_note(int number)
{
    caught = number;
}

Stop stop_watch(const Communicator *comm, double deadline, double write)
{
    for (int n = 0; n < LENGTH(signals); n++) {
        /* A second Ctrl-C ends the run at once. A batch system's repeated signals must not. */
        struct sigaction before, action = {.sa_handler = take_note, .sa_flags = SA_RESTART};
        action.sa_flags |= signals[n].number == SIGINT ? (int)SA_RESETHAND : 0;
        if (sigaction(signals[n].number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(signals[n].number, &action, NULL);
    }
    return (Stop){.comm = comm, .deadline = deadline, .last_asked = INFINITY, .longest_write = write};
}

static bool is_late(Stop *stop)
{
    const double safety = 2, leaving = 0.1;
    double now = omp_get_wtime();
    stop->longest_step = fmax(stop->longest_step, now - stop->last_asked);
    stop->last_asked = now;
    return now + safety * (stop->longest_step + stop->longest_write) + leaving > stop->deadline;
}

const char *stop_reason(Stop *stop)
{
    int reason = is_late(stop) ? LENGTH(signals) : -1;
    for (int n = 0; n < LENGTH(signals); n++)
        reason = caught == signals[n].number ? n : reason;
    reason = (int)comm_reduce(stop->comm, reason, MAXIMUM);
    return reason < 0 ? NULL : reason < LENGTH(signals) ? signals[reason].name : "--max-walltime";
}

void stop_note_write(Stop *stop, double began)
{
    stop->last_asked = omp_get_wtime();
    stop->longest_write = fmax(stop->longest_write, stop->last_asked - began);
}
