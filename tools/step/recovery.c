#include "tools/step/recovery.h"

#include "libcore/base/memory.h"
#include "libcore/step/blowup.h"
#include "libcore/step/load_balance.h"
#include "tools/step/progress.h"

#include <string.h>

static int64_t earliest(const Recovery *recovery, int64_t step)
{
    return (int64_t)-comm_reduce(recovery->stop->comm, -(double)step, MAXIMUM);
}

/* Frees all but the frame, which makes room for reading and writing one. */
static void end_simulation(const Recovery *recovery)
{
    simulation_free(recovery->simulation);
    *recovery->simulation = (Simulation){0};
    resident_free(recovery->recorder->resident);
}

typedef struct {
    const Recovery *recovery;
    int64_t step, goal;
    Progress progress;
} Replay;

static Status replay_steps(void *context)
{
    Replay *replay = context;
    Simulation *simulation = replay->recovery->simulation;
    State *state = &replay->recovery->recorder->frame->state;
    ResidentState *resident = replay->recovery->recorder->resident;
    TRY(resident_create(resident, state, resident->backend));
    TRY(simulation_create(simulation, resident->state, 0));
    Balancer balancer = {0};
    while (replay->step < replay->goal && !stop_reason(replay->recovery->stop)) {
        TRY(step_advance(simulation));
        progress_update(&replay->progress, ++replay->step - replay->recovery->backup->step);
        TRY(balance_review(&balancer, simulation));
    }
    TRY(resident_download(resident));
    return blowup_check(state);
}

/* Puts the latest good state up to `goal` in the frame. A blow-up is noticed some steps late, and memory may
 * run out sooner the second time, so the goal moves back until it is reached. */
static Status go_back(const Recovery *recovery, int64_t goal)
{
    Backup *backup = recovery->backup;
    const Communicator *comm = recovery->stop->comm;
    backup_verify(backup);
    REQUIRE(backup->path, "there is no backup");
    for (int64_t retreat = 1;; retreat *= 2) {
        TRY(backup_restore(backup, recovery->recorder->frame));
        if (goal <= backup->step)
            return STATUS_OK;
        Replay replay = {recovery, backup->step, goal,
                         .progress = progress_start(goal - backup->step, comm_is_root(comm))};
        Status status = comm_attempt(comm, replay_steps, &replay);
        progress_clear(&replay.progress);
        end_simulation(recovery);
        if (!status.error)
            return STATUS_OK;
        status_free(&status);
        goal = earliest(recovery, replay.step < goal - retreat ? replay.step : goal - retreat);
    }
}

/* A frame that goes down a pipe or follows another is built in memory, which may be just what has run out. */
static Status write_through_backup(const Recovery *recovery)
{
    Recorder *recorder = recovery->recorder;
    TRY(backup_take(recovery->backup, recorder->frame));
    return backup_send(recovery->backup, recorder->output);
}

static Status write_last_frame(const Recovery *recovery)
{
    Recorder *recorder = recovery->recorder;
    Output *output = recorder->output;
    Status status = recorder_write_frame(recorder, true);
    if (!status.error || output->comm || !output->file || (output->temporary && !output->whole_bytes) ||
        !output_retract(output))
        return status;
    status_free(&status);
    return write_through_backup(recovery);
}

static Status save_in_output(char **path, const Recovery *recovery, bool is_there)
{
    Output *output = recovery->recorder->output;
    output->durable = output->keeps_previous = true;
    TRY(comm_agree(output->comm, output_retract(output) ? STATUS_OK : failure("use --checkpoint")));
    if (!is_there)
        TRY(write_last_frame(recovery));
    TRY(text_print(path, "%s", is_there ? recovery->recorder->saved_in : output->path));
    return comm_agree(output->comm, output_close(output, STATUS_OK));
}

/* In the checkpoint, or if there is none or it cannot be written, as the last frame. */
static Status save(char **path, const Recovery *recovery)
{
    Recorder *recorder = recovery->recorder;
    bool is_there = recorder->saved_step >= recorder_step(recorder);
    if (!recorder->request->checkpoint)
        return save_in_output(path, recovery, is_there);
    Status status = is_there ? STATUS_OK : recorder_write_checkpoint(recorder, true);
    if (!status.error)
        return text_print(path, "%s", recorder->saved_in);
    status_free(&status);
    return save_in_output(path, recovery, false);
}

static Status explain_loss(Status error, Status reason)
{
    bool is_news = strcmp(error.error, reason.error) != 0;
    Status whole = failure("%s; the last good state could not be saved%s%s", error.error, is_news ? ": " : "",
                           is_news ? reason.error : "");
    status_free(&error);
    status_free(&reason);
    return whole;
}

static Status save_and_explain(const Recovery *recovery, Status error)
{
    const Recorder *recorder = recovery->recorder;
    int64_t step =
        recorder->saved_step > recorder_step(recorder) ? recorder->saved_step : recorder_step(recorder);
    if (step == recorder->first_step)
        return error;
    OWNED char *path = NULL;
    Status saving = save(&path, recovery);
    if (saving.error)
        return explain_loss(error, saving);
    Status whole =
        failure("%s; the last good state, of step %lld, is in %s", error.error, (long long)step, path);
    status_free(&error);
    return whole;
}

Status recover_from_step(const Recovery *recovery, int64_t finished_step, Status error)
{
    end_simulation(recovery);
    int64_t goal = earliest(recovery, finished_step);
    if (goal == recovery->recorder->first_step)
        return error;
    Status status = go_back(recovery, goal);
    return status.error ? explain_loss(error, status) : save_and_explain(recovery, error);
}

Status recover_from_write(const Recovery *recovery, Status error)
{
    end_simulation(recovery);
    return save_and_explain(recovery, error);
}
