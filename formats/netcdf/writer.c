/* Writing a netCDF frame to an output: in place, through memory, or by all ranks at once. */
#include "formats/netcdf/output.h"

#include "formats/netcdf/file_length.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netcdf_mem.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool define(Dataset *dataset, const Writer *writer)
{
    nc_set_fill(dataset->id, NC_NOFILL, NULL);
    dataset->defining = true;
    writer->define(dataset, writer->content);
    dataset->defining = false;
    return dataset_check(dataset, nc_enddef(dataset->id), "its header");
}

static Status write_in_place(const Output *output, const Writer *writer)
{
    Name path;
    descriptor_path(path, output->file);
    size_t block = DATASET_BLOCK;
    Dataset dataset = {.writing = true};
    int code = nc__create(path, NC_64BIT_DATA, 0, &block, &dataset.id);
    REQUIRE(code == NC_NOERR, "%s", nc_strerror(code));
    /* netCDF has truncated the file, so ext4 flushes it at the next close: best while it is empty. */
    close(open(path, O_RDONLY));
    if (define(&dataset, writer) && !output->comm)
        writer->fill(&dataset, writer->content);
    dataset_check(&dataset, nc_close(dataset.id), "closing it");
    return dataset.status;
}

/* netCDF leaves the rest of its image untouched, if that is large enough from the start. */
static Status make_header(Header *header, const Writer *writer)
{
    Dataset dataset = {.writing = true};
    int code = nc_create_mem("frame", NC_64BIT_DATA, writer->size, &dataset.id);
    REQUIRE(code == NC_NOERR, "%s", nc_strerror(code));
    define(&dataset, writer);
    NC_memio image = {0};
    dataset_check(&dataset, nc_close_memio(dataset.id, &image), "closing it");
    OWNED void *bytes = image.memory;
    TRY(dataset.status);
    FILE *memory = fmemopen(bytes, image.size, "rb");
    REQUIRE(memory, "%s", strerror(errno));
    Status status = header_read(header, memory);
    fclose(memory);
    return status;
}

/* The image is our own, because netCDF's has small pages and does not clear the padding. */
static Status write_through_memory(const Output *output, const Writer *writer)
{
    TRY(memory_require(0, (double)writer->size,
                       "the copy of a frame that goes down a pipe or follows another"));
    SCOPED(header_free) Header header = {0};
    TRY(make_header(&header, writer));
    OWNED char *bytes = NULL;
    TRY(header_start_image(&bytes, &header, IMAGE_SPARE));
    NC_memio image = {header.length + IMAGE_SPARE, bytes, NC_MEMIO_LOCKED};

    Dataset dataset = {.writing = true};
    int code = nc_open_memio("frame", NC_WRITE, &image, &dataset.id);
    REQUIRE(code == NC_NOERR, "%s", nc_strerror(code));
    writer->fill(&dataset, writer->content);
    dataset_check(&dataset, nc_close(dataset.id), "closing it");
    TRY(dataset.status);
    widen_pipe(output->file);
    REQUIRE(fwrite(bytes, 1, header.length, output->file) == header.length, "%s", strerror(errno));
    return STATUS_OK;
}

static Status write_dataset(const Output *output, const Writer *writer)
{
    TRY(netcdf_start());
    bool starts_file = output->temporary && output->whole_bytes == 0;
    return (starts_file ? write_in_place : write_through_memory)(output, writer);
}

/* Rank 0 has made the file, with its header and no values yet. */
static Status fill_together(const Output *output, const char *path, const Writer *writer)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file, "%s; all ranks must see the same folder", strerror(errno));
    SCOPED(dataset_close) Dataset dataset = {.writing = true, .comm = output->comm};
    Name safe_path;
    descriptor_path(safe_path, file);
    dataset.open = dataset_check(&dataset, nc_open(safe_path, NC_NOWRITE, &dataset.id), "its header");
    fclose(file);
    TRY(dataset_status(&dataset));
    TRY(dataset_share(&dataset, path));
    writer->fill(&dataset, writer->content);
    TRY(dataset_unshare(&dataset));
    comm_reduce(output->comm, 0, MAXIMUM); /* none has failed, so the file may have its name */
    return STATUS_OK;
}

static Status write_together(const Output *output, const Writer *writer)
{
    char path[PATH_MAX] = "";
    if (comm_is_root(output->comm)) {
        TRY(write_dataset(output, writer));
        snprintf(path, sizeof path, "%s", output->temporary);
    }
    output->comm->broadcast(path, sizeof path);
    return fill_together(output, path, writer);
}

Status output_dataset(Output *output, const Writer *writer)
{
    REQUIRE(!output->comm || !output->frames || output_is_numbered(output),
            "ranks write a file for each frame; put %%04d in the name of -o");
    TRY(output_begin(output));
    OWNED char *context = NULL;
    TRY(text_print(&context, "cannot write %s", output->path));
    TRY(status_within(context, (output->comm ? write_together : write_dataset)(output, writer)));
    return output_end(output);
}
