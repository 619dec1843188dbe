#include "tools/step/record.h"

#include "libcore/base/memory.h"

#include <stdlib.h>

static Rhythm rhythm_of(Quantity time, Integer steps, const State *state)
{
    double interval =
        time.given ? quantity_si(time, state->grid.wavelength) / state->stepping.dt : steps.value;
    return (Rhythm){.interval = interval > 0 ? fmin(fmax(interval, 1), 1e15) : 0};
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

static bool falls_on(const Rhythm *rhythm, double step)
{
    return rhythm->interval > 0 && round(round(step / rhythm->interval) * rhythm->interval) == step;
}

/* That which an unbroken run would give to its next frame. */
static int next_number(const Recorder *recorder, const Rhythm *rhythm)
{
    if (!recorder->request->continues || rhythm->interval == 0)
        return rhythm->written;
    double nearest = round(beat(recorder) / rhythm->interval);
    return (int)nearest + (round(nearest * rhythm->interval) < beat(recorder));
}

static Cut cut_for(const Recorder *recorder)
{
    return cut_of(&recorder->request->cut, recorder->frame->state.grid.wavelength);
}

Status recorder_create(Recorder *recorder, Frame *frame, ResidentState *resident, const Request *request,
                       Output *output, int64_t steps)
{
    const State *state = &frame->state;
    *recorder =
        (Recorder){frame,
                   resident,
                   request,
                   output,
                   state->step,
                   state->step + steps,
                   .saved_step = -1,
                   .frames = rhythm_of(request->every, request->every_steps, state),
                   .checkpoints = rhythm_of(request->checkpoint_every, request->checkpoint_steps, state)};
    if (cut_is_given(&request->cut)) {
        SCOPED(state_free) State slice = {0};
        Cut cut = cut_for(recorder);
        REQUIRE(isnan(cut.at[Z]) || state->stepping.window_speed == 0 || !steps,
                "the window would leave --at z behind; keep the line along z, and choose from it afterwards");
        TRY(slice_create(&slice, state, &cut));
    }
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
}

static bool is_last(const Recorder *recorder)
{
    return recorder_step(recorder) == recorder->last_step;
}

static bool frame_is_due(const Recorder *recorder)
{
    return is_last(recorder) || falls_on(&recorder->frames, beat(recorder));
}

static bool checkpoint_is_due(const Recorder *recorder)
{
    bool has_moved = recorder_step(recorder) > recorder->first_step;
    return recorder->request->checkpoint &&
           (is_last(recorder) || (has_moved && falls_on(&recorder->checkpoints, beat(recorder))));
}

bool recorder_is_due(const Recorder *recorder)
{
    return frame_is_due(recorder) || checkpoint_is_due(recorder);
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

Status recorder_write_checkpoint(Recorder *recorder, bool after_error)
{
    const Communicator *comm = recorder->output->comm;
    Output output = {recorder->request->checkpoint, .durable = true, .keeps_previous = after_error,
                     .comm = comm};
    if (output_is_numbered(&output))
        output.frames = next_number(recorder, &recorder->checkpoints);
    OWNED char *path = NULL;
    Status status = comm_attempt(comm, write_state, &(Writing){recorder, &output, true});
    if (!status.error)
        status = text_print(&path, "%s", output.path);
    TRY(comm_agree(comm, output_close(&output, status)));
    recorder->checkpoints.written++;
    return note_saved(recorder, path);
}

Status recorder_write_frame(Recorder *recorder, bool whole)
{
    Output *output = recorder->output;
    output->frames =
        output_is_numbered(output) ? next_number(recorder, &recorder->frames) : recorder->frames.written;
    TRY(comm_attempt(output->comm, write_state, &(Writing){recorder, output, whole}));
    recorder->frames.written++;
    return whole && !recorder->request->checkpoint ? note_saved(recorder, output->path) : STATUS_OK;
}

/* The checkpoint comes first, because a signal may have ended the stage that reads the frames. */
Status recorder_write(Recorder *recorder, bool stops)
{
    const Request *request = recorder->request;
    if (checkpoint_is_due(recorder) || (stops && request->checkpoint))
        TRY(recorder_write_checkpoint(recorder, false));
    if (stops && !request->checkpoint) {
        recorder->output->durable = true;
        return recorder_write_frame(recorder, true);
    }
    return frame_is_due(recorder) ? recorder_write_frame(recorder, !cut_is_given(&request->cut)) : STATUS_OK;
}
