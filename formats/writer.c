/* Writing a netCDF frame to an output: in place, through memory, or by all ranks at once. */
#include "formats/output.h"

#include "formats/header.h"
#include "libcore/base/headroom.h"
#include "libcore/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netcdf_mem.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Status send_image(const Output *output, const NC_memio *image)
{
    /* The image is as large as it was first allocated; only its header knows where the frame ends. */
    FILE *memory = fmemopen(image->memory, image->size, "rb");
    REQUIRE(memory, "%s", strerror(errno));
    SCOPED(header_free) Header header = {0};
    Status status = header_read(&header, memory);
    fclose(memory);
    TRY(status);
    REQUIRE(header.length <= image->size, "netCDF left the frame incomplete");
    REQUIRE(fwrite(image->memory, 1, header.length, output->file) == header.length, "%s", strerror(errno));
    return STATUS_OK;
}

static Status write_dataset(const Output *output, const Writer *writer)
{
    /* The first frame of a file needs no copy in memory. */
    bool in_place = output->temporary && output->whole_bytes == 0;
    if (!in_place)
        TRY(headroom_require(NULL, (double)writer->size,
                             "the copy of a frame that goes down a pipe or follows another"));
    Name path;
    descriptor_path(path, output->file);
    size_t block = DATASET_BLOCK;
    Dataset dataset = {.writing = true};
    int code = in_place ? nc__create(path, NC_64BIT_DATA, 0, &block, &dataset.id)
                        : nc_create_mem("frame", NC_64BIT_DATA, writer->size, &dataset.id);
    REQUIRE(code == NC_NOERR, "%s", nc_strerror(code));
    if (in_place) /* netCDF has truncated the file, so ext4 flushes it at the next close: best while it is
                     empty */
        close(open(path, O_RDONLY));
    nc_set_fill(dataset.id, NC_NOFILL, NULL);
    writer->define(&dataset, writer->content);
    if (dataset_check(&dataset, nc_enddef(dataset.id), "its header") && !output->team)
        writer->fill(&dataset, writer->content);

    NC_memio image = {0};
    dataset_check(&dataset, in_place ? nc_close(dataset.id) : nc_close_memio(dataset.id, &image),
                  "closing it");
    if (!in_place && !dataset.status.error)
        dataset.status = send_image(output, &image);
    free(image.memory);
    return dataset.status;
}

/* Rank 0 has made the file, with its header and no values yet. */
static Status fill_together(const Output *output, const char *path, const Writer *writer)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file, "%s; all ranks must see the same folder", strerror(errno));
    SCOPED(dataset_close) Dataset dataset = {.writing = true, .team = output->team};
    Name safe_path;
    descriptor_path(safe_path, file);
    dataset.open = dataset_check(&dataset, nc_open(safe_path, NC_NOWRITE, &dataset.id), "its header");
    fclose(file);
    TRY(dataset_status(&dataset));
    TRY(dataset_share(&dataset, path));
    writer->fill(&dataset, writer->content);
    TRY(dataset_unshare(&dataset));
    team_reduce(output->team, 0, MAXIMUM); /* none has failed, so the file may have its name */
    return STATUS_OK;
}

static Status write_together(const Output *output, const Writer *writer)
{
    char path[PATH_MAX] = "";
    if (team_leads(output->team)) {
        TRY(write_dataset(output, writer));
        snprintf(path, sizeof path, "%s", output->temporary);
    }
    output->team->broadcast(path, sizeof path);
    return fill_together(output, path, writer);
}

Status output_dataset(Output *output, const Writer *writer)
{
    REQUIRE(!output->team || !output->frames || output_is_numbered(output),
            "ranks write a file for each frame; put %%04d in the name of -o");
    TRY(output_begin(output));
    OWNED char *context = NULL;
    TRY(text_print(&context, "cannot write %s", output->path));
    TRY(status_within(context, (output->team ? write_together : write_dataset)(output, writer)));
    return output_end(output);
}
