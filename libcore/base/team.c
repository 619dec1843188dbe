#include "libcore/base/team.h"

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

Status team_attempt(const Team *team, Status (*work)(void *context), void *context)
{
    if (!team)
        return work(context);
    Attempt attempt = {work, context, STATUS_OK};
    const char *fault = team->attempt(do_work, &attempt);
    status_free(&attempt.status);
    return fault ? failure("%s", fault) : STATUS_OK;
}

static Status hand_back(void *status)
{
    return *(Status *)status;
}

Status team_agree(const Team *team, Status status)
{
    return team_attempt(team, hand_back, &status);
}
