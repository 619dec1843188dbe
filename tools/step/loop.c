#include "tools/step/loop.h"

#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/step/blowup.h"
#include "libcore/step/load_balance.h"
#include "tools/cli/message.h"
#include "tools/step/progress.h"
#include "tools/step/recovery.h"

#include <omp.h>

typedef struct {
    Simulation *simulation;
    Recorder *recorder;
    Backup *backup;
    Stop stop;
    Progress progress;
    Balancer balancer;
    int64_t step;          /* the last that this rank has finished */
    double particle_bytes; /* when the room was last checked */

    /* What the loop has paused for. */
    const char *stops_for;
    bool has_paused;
    double paused_at;
} Loop;

/* The check at the start can miss plasma that the window meets, and Linux kills without warning. */
static Status check_room(Loop *loop)
{
    const State *state = loop->simulation->state;
    if (!BACKEND_OF(&state->grid)->is_host || state->stepping.window_speed == 0)
        return STATUS_OK;
    double bytes = species_bytes((double)state_particle_count(state), &state->grid);
    double growth = fmax(32e6, bytes / 32);
    if (loop->particle_bytes > 0 && bytes < loop->particle_bytes + growth)
        return STATUS_OK;
    bool is_first = loop->particle_bytes == 0;
    loop->particle_bytes = fmax(1, bytes);
    return is_first ? STATUS_OK
                    : memory_require(comm_local_size(loop->stop.comm), growth,
                                     "the run, whose window is loading more plasma,");
}

static Status collect(const Loop *loop)
{
    TIMED(loop->simulation, PHASE_WINDOW);
    return recorder_collect(loop->recorder);
}

static Status step_once(Loop *loop)
{
    Status status = check_room(loop);
    if (!status.error)
        status = step_advance(loop->simulation);
    if (!status.error)
        status = collect(loop);
    if (status.error) {
        char context[32];
        snprintf(context, sizeof context, "at step %lld", (long long)loop->step + 1);
        return status_within(context, status);
    }
    progress_update(&loop->progress, ++loop->step - loop->recorder->first_step);
    return balance_review(&loop->balancer, loop->simulation);
}

static bool must_pause(Loop *loop)
{
    int64_t left = loop->recorder->last_step - loop->step;
    loop->stops_for = left > 0 ? stop_reason(&loop->stop) : NULL;
    bool takes_backup = left > 1 && !loop->stops_for && backup_is_due(loop->backup);
    return loop->stops_for || takes_backup || recorder_is_due(loop->recorder);
}

/* Steps on until something is to be written, and leaves a good state in the frame. */
static Status step_until_pause(void *context)
{
    Loop *loop = context;
    const ResidentState *resident = loop->recorder->resident;
    if (loop->has_paused) {
        resident_resume(resident);
        TRY(step_once(loop));
    }
    while (!must_pause(loop))
        TRY(step_once(loop));
    loop->has_paused = true;
    loop->paused_at = omp_get_wtime();
    TRY(resident_download(resident));
    return blowup_check(&loop->recorder->frame->state);
}

/* The run does not need a backup to succeed, so it goes on without. */
static void renew_backup(const Loop *loop)
{
    Recorder *recorder = loop->recorder;
    Status status = STATUS_OK;
    if (recorder->request->checkpoint && recorder->saved_step == loop->step)
        status = backup_adopt(loop->backup, recorder->saved_in, loop->step);
    backup_verify(loop->backup);
    if (!status.error && recorder->last_step - loop->step > 1 && backup_is_due(loop->backup))
        status = backup_take(loop->backup, recorder->frame);
    if (status.error && loop->step > recorder->first_step)
        warn("no backup was taken, so an error may lose the run: %s; use --checkpoint-every", status.error);
    status_free(&status);
}

Status loop_run(char **stopped, Simulation *simulation, Recorder *recorder, Stop stop)
{
    SCOPED(backup_free) Backup backup = {0};
    bool was_just_boosted = grid_is_boosted(&simulation->state->grid) && recorder->first_step == 0;
    TRY(backup_create(&backup, recorder->request, recorder->output,
                      was_just_boosted ? NULL : recorder->request->input_path, recorder->first_step,
                      stop.longest_write));
    Loop loop = {simulation,
                 recorder,
                 &backup,
                 stop,
                 progress_start(recorder->last_step - recorder->first_step, comm_is_root(stop.comm)),
                 .step = recorder->first_step};
    const Recovery recovery = {simulation, recorder, &backup, &loop.stop};
    for (;;) {
        Status status = comm_attempt(stop.comm, step_until_pause, &loop);
        progress_clear(&loop.progress);
        if (status.error)
            return recover_from_step(&recovery, loop.step, status);
        status = recorder_write(recorder, loop.stops_for);
        if (status.error)
            return recover_from_write(&recovery, status);
        if (loop.stops_for)
            return text_print(
                stopped, "stopped early by %s, at step %lld of %lld; go on from the state in %s",
                loop.stops_for, (long long)loop.step, (long long)recorder->last_step, recorder->saved_in);
        if (loop.step == recorder->last_step)
            return STATUS_OK;
        renew_backup(&loop);
        stop_note_write(&loop.stop, loop.paused_at);
    }
}
