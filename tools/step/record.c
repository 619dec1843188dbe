#include "tools/step/record.h"

#include "libcore/base/memory.h"

#include <limits.h>
#include <stdlib.h>

/* While the window travels, the clock of a boosted state runs slow. */
static Rhythm rhythm_of(Quantity time, Integer steps, const State *state)
{
    double dt =
        state->stepping.dt * boost_clock_rate(state->grid.axis[Z].boost, state->stepping.window_speed);
    return rhythm_every(time.given ? quantity_si(time, state->grid.wavelength) / dt : steps.value);
}

static bool is_boosted(const Recorder *recorder)
{
    return recorder->lab_frames.frame != NULL;
}

int64_t recorder_step(const Recorder *recorder)
{
    return (recorder->resident->state ? recorder->resident->state : &recorder->frame->state)->step;
}

/* The steps since the rhythms began. */
static double beat(const Recorder *recorder)
{
    return (double)(recorder_step(recorder) - (recorder->request->continues ? 0 : recorder->first_step));
}

/* That which an unbroken run would give to its next frame. */
static int next_number(const Recorder *recorder, const Rhythm *rhythm)
{
    if (!recorder->request->continues || rhythm->interval == 0)
        return rhythm->written;
    return rhythm->first + (int)rhythm_number(rhythm, beat(recorder));
}

static Cut cut_for(const Recorder *recorder)
{
    return cut_of(&recorder->request->cut, recorder->frame->state.grid.wavelength);
}

static Status prepare_boosted(Recorder *recorder, int64_t last)
{
    const State *state = &recorder->frame->state;
    recorder->last_step = frame_step(state, last, HIGH);
    recorder->resumption_step = recorder->request->checkpoint ? frame_step(state, last, LOW) - 1 : -1;
    REQUIRE(recorder->last_step >= state->step,
            "this boosted state has passed the whole of the last frame; give a later --until");
    REQUIRE(recorder->last_step <= INT_MAX, "%.3g steps are too many; check the units",
            (double)recorder->last_step);
    /* The run's own steps count from 0 again, and its checkpoints must not replace those from before the
     * boost. */
    const Request *request = recorder->request;
    Rhythm before = rhythm_every(request->checkpoint_every.given
                                     ? quantity_si(request->checkpoint_every, state->grid.wavelength) /
                                           state->laboratory.dt
                                     : request->checkpoint_steps.value);
    if (before.interval > 0)
        recorder->checkpoints.first = (int)rhythm_number(&before, (double)state->laboratory.step);
    recorder->resumption = (Backup){recorder->request, recorder->output, .purpose = "resumption"};
    return lab_frames_create(&recorder->lab_frames, recorder->frame, &recorder->resident->state->grid,
                             recorder->request, last);
}

Status recorder_create(Recorder *recorder, Frame *frame, ResidentState *resident, const Request *request,
                       Output *output, int64_t last)
{
    const State *state = &frame->state;
    *recorder =
        (Recorder){frame,
                   resident,
                   request,
                   output,
                   state->step,
                   last,
                   .saved_step = -1,
                   .resumption_step = -1,
                   .frames = rhythm_of(request->every, request->every_steps, state),
                   .checkpoints = rhythm_of(request->checkpoint_every, request->checkpoint_steps, state)};
    Cut cut = cut_for(recorder);
    REQUIRE(isnan(cut.at[Z]) || state->stepping.window_speed == 0 ||
                last == (grid_is_boosted(&state->grid) ? frame->collection.origin : state->step),
            "the window would leave --at z behind; keep the line along z, and choose from it afterwards");
    SCOPED(state_free) State slice = {0};
    if (grid_is_boosted(&state->grid))
        TRY(prepare_boosted(recorder, last));
    else if (cut_is_given(&request->cut))
        TRY(slice_create(&slice, state, &cut));
    REQUIRE(!output->comm || recorder->frames.interval == 0 || output_is_numbered(output),
            "ranks write a file for each frame; put %%04d in the name of -o");
    Output checkpoint = {.name = request->checkpoint, .comm = output->comm};
    if (checkpoint.name)
        TRY(output_close(&checkpoint, output_try(&checkpoint)));
    return output_try(output);
}

void recorder_free(Recorder *recorder)
{
    free(recorder->saved_in);
    lab_frames_free(&recorder->lab_frames);
    backup_free(&recorder->resumption);
}

Status recorder_collect(Recorder *recorder)
{
    return is_boosted(recorder) ? lab_frames_collect(&recorder->lab_frames, recorder->resident->state)
                                : STATUS_OK;
}

static bool is_last(const Recorder *recorder)
{
    return recorder_step(recorder) == recorder->last_step;
}

static bool frame_is_due(const Recorder *recorder)
{
    if (is_boosted(recorder))
        return lab_frames_are_due(&recorder->lab_frames, recorder_step(recorder));
    return is_last(recorder) || rhythm_falls_on(&recorder->frames, beat(recorder));
}

static bool checkpoint_is_due(const Recorder *recorder)
{
    bool has_moved = recorder_step(recorder) > recorder->first_step;
    return recorder->request->checkpoint &&
           (is_last(recorder) ? !is_boosted(recorder)
                              : has_moved && rhythm_falls_on(&recorder->checkpoints, beat(recorder)));
}

bool recorder_is_due(const Recorder *recorder)
{
    return frame_is_due(recorder) || checkpoint_is_due(recorder) ||
           recorder_step(recorder) == recorder->resumption_step;
}

typedef struct {
    const Recorder *recorder;
    Output *output;
    bool whole;
} Writing;

static Status write_state(void *context)
{
    const Writing *writing = context;
    Cut cut = cut_for(writing->recorder);
    return writing->whole ? frame_write(writing->recorder->frame, writing->output)
                          : frame_write_cut(writing->recorder->frame, &cut, writing->output);
}

static Status note_saved(Recorder *recorder, const char *path)
{
    recorder->saved_step = recorder_step(recorder);
    return text_print(&recorder->saved_in, "%s", path);
}

static Status write_checkpoint(Recorder *recorder, int number, bool after_error)
{
    const Communicator *comm = recorder->output->comm;
    Output output = {recorder->request->checkpoint, .durable = true, .keeps_previous = after_error,
                     .comm = comm};
    if (output_is_numbered(&output))
        output.frames = number;
    OWNED char *path = NULL;
    Status status = comm_attempt(comm, write_state, &(Writing){recorder, &output, true});
    if (!status.error)
        status = text_print(&path, "%s", output.path);
    TRY(comm_agree(comm, output_close(&output, status)));
    recorder->checkpoints.written++;
    return note_saved(recorder, path);
}

Status recorder_write_checkpoint(Recorder *recorder, bool after_error)
{
    return write_checkpoint(recorder, next_number(recorder, &recorder->checkpoints), after_error);
}

Status recorder_write_frame(Recorder *recorder, bool whole)
{
    Output *output = recorder->output;
    output->frames = !output_is_numbered(output) ? recorder->frames.written
                     : is_boosted(recorder)      ? lab_frames_number(&recorder->lab_frames)
                                                 : next_number(recorder, &recorder->frames);
    TRY(is_boosted(recorder) && !whole
            ? lab_frames_write(&recorder->lab_frames, output)
            : comm_attempt(output->comm, write_state, &(Writing){recorder, output, whole}));
    recorder->frames.written++;
    return whole && !recorder->request->checkpoint ? note_saved(recorder, output->path) : STATUS_OK;
}

/* The run does not need it to succeed. */
static void keep_resumption(Recorder *recorder)
{
    Status status = backup_take(&recorder->resumption, recorder->frame);
    if (status.error)
        warn("the last checkpoint will not give the frames that follow closely on the last one: %s",
             status.error);
    status_free(&status);
}

/* A checkpoint holds the frames that are not written yet, so those that are complete go first. */
static Status write_boosted(Recorder *recorder)
{
    if (recorder_step(recorder) == recorder->resumption_step)
        keep_resumption(recorder);
    while (frame_is_due(recorder))
        TRY(recorder_write_frame(recorder, false));
    return STATUS_OK;
}

/* Otherwise the checkpoint comes first, because a signal may have ended the stage that reads the frames. */
Status recorder_write(Recorder *recorder, bool stops)
{
    const Request *request = recorder->request;
    if (is_boosted(recorder))
        TRY(write_boosted(recorder));
    if (checkpoint_is_due(recorder) || (stops && request->checkpoint))
        TRY(recorder_write_checkpoint(recorder, false));
    if (stops && !request->checkpoint) {
        recorder->output->durable = true;
        return recorder_write_frame(recorder, true);
    }
    return frame_is_due(recorder) ? recorder_write_frame(recorder, !cut_is_given(&request->cut)) : STATUS_OK;
}

Status recorder_finish(Recorder *recorder)
{
    Frame *frame = recorder->frame;
    if (!is_boosted(recorder) || !recorder->request->checkpoint)
        return STATUS_OK;
    int number = next_number(recorder, &recorder->checkpoints);
    frame->collection.origin = recorder->lab_frames.last;
    if (recorder->resumption.path) {
        TRY(backup_restore(&recorder->resumption, frame));
        frame->collection.next = recorder->lab_frames.last;
    } else if (recorder->first_step > recorder->resumption_step) {
        warn("this run began within its last frame, so its last checkpoint cannot give the frames that "
             "follow closely on that; take an earlier checkpoint further");
    }
    return write_checkpoint(recorder, number, false);
}
