#include "libcore/parallel/communicator.h"

typedef struct {
    Status (*work)(void *context);
    void *context;
    Status status;
} Attempt;

static const char *do_work(void *context)
{
    Attempt *attempt = context;
    attempt->status = attempt->work(attempt->context);
    return attempt->status.error;
}

Status comm_attempt(const Communicator *comm, Status (*work)(void *context), void *context)
{
    if (!comm)
        return work(context);
    Attempt attempt = {work, context, STATUS_OK};
    const char *fault = comm->attempt(do_work, &attempt);
    status_free(&attempt.status);
    return fault ? failure("%s", fault) : STATUS_OK;
}

static Status hand_back(void *status)
{
    return *(Status *)status;
}

Status comm_agree(const Communicator *comm, Status status)
{
    return comm_attempt(comm, hand_back, &status);
}
