#include "tools/step/backup.h"

#include "formats/netcdf/input.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"

#include <errno.h>
#include <linux/magic.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

/* By default copies take at most 1% of the wall time, and a short run takes none. */
static void schedule(Backup *backup, bool at_once)
{
    const double least_interval = 30, run_per_copy = 100;
    const Quantity *every = &backup->request->backup_every;
    double interval = every->given ? every->value : fmax(least_interval, run_per_copy * backup->seconds);
    backup->due = interval == 0 ? INFINITY : at_once ? -INFINITY : omp_get_wtime() + interval;
}

static void forget(Backup *backup)
{
    free(backup->path);
    backup->path = NULL;
}

static void remove_copy(Backup *backup)
{
    output_discard(&backup->unnamed);
    if (backup->shared && comm_is_root(backup->output->comm))
        unlink(backup->shared);
    free(backup->shared);
    backup->shared = NULL;
}

static Status point_at(Backup *backup, const char *path, int64_t step)
{
    backup->step = step;
    if (stat(path, &backup->identity) != 0)
        backup->identity = (struct stat){0};
    schedule(backup, false);
    return text_print(&backup->path, "%s", path);
}

Status backup_create(Backup *backup, const Request *request, const Output *output, const char *input,
                     int64_t step, double write)
{
    *backup = (Backup){request, output, .seconds = write, .purpose = "backup"};
    schedule(backup, true);
    return input ? point_at(backup, input, step) : STATUS_OK;
}

void backup_free(Backup *backup)
{
    remove_copy(backup);
    forget(backup);
}

Status backup_adopt(Backup *backup, const char *path, int64_t step)
{
    struct stat about;
    if (!backup->output->comm && (stat(path, &about) != 0 || !S_ISREG(about.st_mode)))
        return STATUS_OK;
    remove_copy(backup);
    return point_at(backup, path, step);
}

bool backup_is_due(const Backup *backup)
{
    return comm_reduce(backup->output->comm, omp_get_wtime() >= backup->due, MAXIMUM) > 0;
}

static bool has_changed(const Backup *backup)
{
    const struct stat *then = &backup->identity;
    struct stat now;
    return stat(backup->path, &now) != 0 || now.st_ino != then->st_ino || now.st_size != then->st_size ||
           now.st_mtim.tv_sec != then->st_mtim.tv_sec || now.st_mtim.tv_nsec != then->st_mtim.tv_nsec;
}

void backup_verify(Backup *backup)
{
    const Communicator *comm = backup->output->comm;
    if (!backup->path || comm_reduce(comm, comm_is_root(comm) && has_changed(backup), MAXIMUM) == 0)
        return;
    forget(backup);
    schedule(backup, true);
}

static double stored_bytes(const State *state)
{
    const Grid *grid = &state->grid;
    double held = (COMPONENTS + 1) * field_bytes(grid) + pml_bytes(grid) +
                  species_bytes((double)state_particle_count(state), grid);
    return grid_sum(grid, held * sizeof(double) / sizeof(Real));
}

/* A copy must not take the room that the run's own files need, nor its memory if the folder lives there. */
static Status check_room(const Output *copy, double bytes)
{
    const double margin = 4;
    struct statfs disk;
    if (!copy->file || fstatfs(fileno(copy->file), &disk) != 0 || !disk.f_blocks)
        return STATUS_OK;
    double room = (double)disk.f_bavail * (double)disk.f_bsize;
    REQUIRE(room >= margin * bytes, "cannot write %s: it takes %.3g GB, and only %.3g GB are free",
            copy->path, 1e-9 * bytes, 1e-9 * room);
    return disk.f_type == TMPFS_MAGIC ? memory_require(0, margin * bytes, "writing %s", copy->path)
                                      : STATUS_OK;
}

static Status copy_alone(Backup *backup, Frame *frame)
{
    SCOPED(output_discard) Output copy = {0};
    TRY(output_begin_unnamed(&copy, temporary_folder()));
    TRY(check_room(&copy, stored_bytes(&frame->state)));
    TRY(frame_write(frame, &copy));
    Output earlier = backup->unnamed;
    backup->unnamed = copy;
    copy = earlier;
    Name path;
    descriptor_path(path, backup->unnamed.file);
    return point_at(backup, path, frame->state.step);
}

typedef struct {
    Frame *frame;
    Output output;
} SharedCopy;

static Status write_shared(void *context)
{
    SharedCopy *copy = context;
    double bytes = stored_bytes(&copy->frame->state);
    TRY(output_begin(&copy->output));
    TRY(check_room(&copy->output, bytes));
    return frame_write(copy->frame, &copy->output);
}

/* Beside the run's own files, which is the one place that all ranks are known to see. */
static Status copy_together(Backup *backup, Frame *frame)
{
    const char *checkpoint = backup->request->checkpoint;
    const Communicator *comm = backup->output->comm;
    OWNED char *name = NULL;
    TRY(comm_agree(comm, text_print(&name, "%s.%s.tmp", checkpoint ? checkpoint : backup->output->name,
                                    backup->purpose)));
    SharedCopy copy = {frame, {name, .comm = comm}};
    Status status = comm_attempt(comm, write_shared, &copy);
    if (!status.error)
        status = text_print(&backup->shared, "%s", copy.output.path);
    TRY(comm_agree(comm, output_close(&copy.output, status)));
    return comm_agree(comm, point_at(backup, backup->shared, frame->state.step));
}

Status backup_take(Backup *backup, Frame *frame)
{
    double began = omp_get_wtime();
    /* A boosted run's records outlast any state that it goes back to. */
    int underway = frame->collection.count;
    frame->collection.count = 0;
    Status status = (backup->output->comm ? copy_together : copy_alone)(backup, frame);
    frame->collection.count = underway;
    backup->seconds = omp_get_wtime() - began;
    schedule(backup, false);
    return status;
}

typedef struct {
    Frame *frame, read;
    Input input;
    Dataset dataset;
} Restoring;

static Status read_backup(void *context)
{
    Restoring *restoring = context;
    State *state = &restoring->read.state;
    TRY(input_open_last(&restoring->input, &restoring->dataset));
    TRY(frame_read_any(&restoring->read, &restoring->dataset));
    bool supersample = restoring->frame->state.operators.scheme.supersample;
    return supersample == state->operators.scheme.supersample ? STATUS_OK
                                                              : state_set_supersampling(state, supersample);
}

Status backup_restore(const Backup *backup, Frame *frame)
{
    /* Only the settings outlast the old state, because two might not fit in memory. */
    const State settings = {.stepping = frame->state.stepping,
                            .operators.scheme = frame->state.operators.scheme};
    state_free(&frame->state);
    frame->state = settings;

    const Communicator *comm = backup->output->comm;
    Restoring restoring = {frame, .input = {&backup->path, 1, .comm = comm}};
    Status status = comm_attempt(comm, read_backup, &restoring);
    dataset_close(&restoring.dataset);
    input_close(&restoring.input);
    if (!status.error) {
        frame->state = restoring.read.state;
        frame->state.stepping = settings.stepping;
        frame->state.stepping.window_lead = restoring.read.state.stepping.window_lead;
        restoring.read.state = (State){0};
    }
    frame_free(&restoring.read);
    return status;
}

Status backup_send(const Backup *backup, Output *output)
{
    int descriptor = fileno(backup->unnamed.file);
    char block[1 << 16];
    TRY(output_begin(output));
    for (off_t done = 0; done < backup->unnamed.whole_bytes;) {
        ssize_t count = pread(descriptor, block, sizeof block, done);
        REQUIRE(count > 0 && fwrite(block, 1, (size_t)count, output->file) == (size_t)count,
                "cannot write %s: %s", output->path, strerror(errno));
        done += count;
    }
    return output_end(output);
}
