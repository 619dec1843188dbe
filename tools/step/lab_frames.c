#include "tools/step/lab_frames.h"

#include "libcore/base/constants.h"
#include "libcore/boost/assembly.h"

#include <string.h>

/* The first frame that is wanted from this step on. */
static int64_t frame_from(const LabFrames *frames, int64_t step)
{
    const Rhythm *rhythm = &frames->rhythm;
    if (step > frames->last || rhythm->interval == 0)
        return step > frames->last ? frames->last + 1 : frames->last;
    double beat = round(rhythm_number(rhythm, (double)(step - frames->rhythm_start)) * rhythm->interval);
    return (int64_t)fmin((double)frames->rhythm_start + beat, (double)frames->last);
}

static bool has_begun(const LabFrames *frames, const State *state)
{
    return frames->coming <= frames->last && frame_step(state, frames->coming, LOW) <= state->step;
}

/* In m of light travel: the first frame that can still be collected. */
static double earliest_frame(const State *state, int64_t begun)
{
    double speed = state->stepping.window_speed;
    double behind = (double)(state->step + 2 - frame_step(state, begun, LOW)) * state->stepping.dt;
    return SPEED_OF_LIGHT *
           (frame_time(state, begun) + behind * boost_clock_rate(state->grid.axis[Z].boost, speed));
}

/* Keeps those of the frames under way that are still wanted. */
static Status take_up(LabFrames *frames, const RecordLayout *layout)
{
    Collection *collection = &frames->frame->collection;
    const State *state = &frames->frame->state;
    double wanted[MAX_SIGNATURE], stored[MAX_SIGNATURE];
    size_t length = (size_t)layout_signature(wanted, layout, state->species_count);
    layout_signature(stored, &collection->layout, state->species_count);
    int kept = 0;
    for (frames->coming = frame_from(frames, collection->next); has_begun(frames, state); kept++) {
        while (kept < collection->count && collection->underway[kept].frame < frames->coming)
            collection_drop(collection, kept);
        REQUIRE(kept < collection->count && collection->underway[kept].frame == frames->coming,
                "this boosted state has passed a part of the frame at %.6g um, and has not collected it; "
                "give the "
                "--until and --every of the run that wrote it, or ask only for frames beyond %.6g um",
                1e6 * SPEED_OF_LIGHT * frame_time(state, frames->coming),
                1e6 * earliest_frame(state, frames->coming));
        REQUIRE(memcmp(wanted, stored, sizeof *wanted * length) == 0,
                "this boosted state has half-collected frames; give the --keep, --at and --where of the run "
                "that wrote it");
        frames->coming = frame_from(frames, frames->coming + 1);
    }
    while (collection->count > kept)
        collection_drop(collection, kept);
    collection->layout = *layout;
    return STATUS_OK;
}

/* A slice of a cylinder has the centroid of all its fields, though the view may lack some. */
static Status cut_view(State *slice, const State *view, const Request *request)
{
    const Cut cut = cut_of(&request->cut, view->grid.wavelength);
    TRY(slice_create(slice, view, &cut));
    slice->slice.centroid = view->slice.centroid;
    return STATUS_OK;
}

Status lab_frames_create(LabFrames *frames, Frame *frame, const Grid *grid, const Request *request,
                         int64_t last)
{
    const State *state = &frame->state;
    double interval = request->every.given
                          ? quantity_si(request->every, grid->wavelength) / state->laboratory.dt
                          : request->every_steps.value;
    *frames = (LabFrames){frame, request, .rhythm = rhythm_every(interval),
                          .rhythm_start = request->continues ? 0 : frame->collection.origin, .last = last};
    const Cut cut = cut_of(&request->cut, grid->wavelength);
    RecordLayout layout;
    TRY(layout_create(&layout, state, cut_is_given(&request->cut) ? &cut : NULL));
    if (cut_is_given(&request->cut)) {
        SCOPED(state_free) State view = {0}, slice = {0};
        TRY(frame_outline(&view, &layout, last, state));
        TRY(cut_view(&slice, &view, request));
    }
    TRY(take_up(frames, &layout));
    return screen_create(&frames->screen, grid);
}

void lab_frames_free(LabFrames *frames)
{
    screen_free(&frames->screen);
}

Status lab_frames_collect(LabFrames *frames, const State *state)
{
    Collection *collection = &frames->frame->collection;
    for (; has_begun(frames, state); frames->coming = frame_from(frames, frames->coming + 1))
        TRY(collection_begin(collection, frames->coming));
    for (int n = 0; n < collection->count; n++) {
        FrameUnderway *underway = &collection->underway[n];
        if (state->step > frame_step(state, underway->frame, HIGH))
            continue;
        TRY(screen_record(&frames->screen, &collection->layout, underway->frame, state));
        if (comm_is_root(grid_comm(&state->grid)))
            TRY(spool_append(&collection->spool, &underway->records, &frames->screen.record));
    }
    return STATUS_OK;
}

bool lab_frames_are_due(const LabFrames *frames, int64_t step)
{
    const Frame *frame = frames->frame;
    return frame->collection.count &&
           frame_step(&frame->state, frame->collection.underway->frame, HIGH) <= step;
}

int lab_frames_number(const LabFrames *frames)
{
    int64_t step = frame_from(frames, frames->frame->collection.next) - frames->rhythm_start;
    return frames->rhythm.interval > 0 ? (int)rhythm_number(&frames->rhythm, (double)step) : 0;
}

static Status write_alone(const LabFrames *frames, Output *output)
{
    const Frame *frame = frames->frame;
    SCOPED(state_free) State view = {0}, slice = {0};
    TRY(collection_assemble(&view, &frame->collection, &frame->state));
    if (!cut_is_given(&frames->request->cut))
        return frame_write_view(frame, &view, output);
    TRY(cut_view(&slice, &view, frames->request));
    return frame_write_view(frame, &slice, output);
}

Status lab_frames_write(LabFrames *frames, Output *output)
{
    Collection *collection = &frames->frame->collection;
    const Communicator *comm = output->comm;
    output->comm = NULL;
    Status status = comm_is_root(comm) ? write_alone(frames, output) : STATUS_OK;
    output->comm = comm;
    TRY(comm_agree(comm, status));
    collection->next = collection->underway->frame + 1;
    collection_drop(collection, 0);
    return STATUS_OK;
}
