#include "formats/netcdf/input.h"

#include "formats/netcdf/file_length.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"

#include <errno.h>
#include <netcdf_mem.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Status open_next_file(Input *input)
{
    const char *path = input->path_count ? input->paths[input->next_path] : "-";
    input->next_path++;
    bool standard = strcmp(path, "-") == 0;
    input->name = standard ? "standard input" : path;
    REQUIRE(!standard || !input->comm, "ranks cannot read a pipe; name a file");
    input->file = standard ? stdin : fopen(path, "rb");
    REQUIRE(input->file, "cannot open '%s': %s", path, strerror(errno));
    REQUIRE(!isatty(fileno(input->file)), "no state was given; name a file, or pipe one in from mkgrid");
    int first = getc(input->file);
    REQUIRE(!ferror(input->file), "cannot read %s: %s", input->name, strerror(errno));
    REQUIRE(first != EOF, "got no state: %s is empty%s", input->name,
            standard ? "; an earlier stage may have failed" : "");
    ungetc(first, input->file);
    return STATUS_OK;
}

Status input_advance(Input *input, bool *found)
{
    *found = true;
    if (input->file) {
        int next;
        do /* some writers pad a file with zeros */
            next = getc(input->file);
        while (next == 0);
        REQUIRE(!ferror(input->file), "cannot read %s: %s", input->name, strerror(errno));
        if (ungetc(next, input->file) != EOF)
            return STATUS_OK;
        input_close(input);
    }
    *found = input->next_path < (input->path_count ? input->path_count : 1);
    return *found ? open_next_file(input) : STATUS_OK;
}

bool input_is_netcdf(const Input *input)
{
    unsigned char start[4] = {0};
    size_t count = fread(start, 1, sizeof start, input->file);
    while (count > 0) /* C promises room for one; glibc, musl and the BSDs have it for these four */
        ungetc(start[--count], input->file);
    return memcmp(start, "\211HDF", 4) == 0 || (memcmp(start, "CDF", 3) == 0 && start[3] < '\t');
}

static Status opened(Dataset *dataset, int code)
{
    REQUIRE(code == NC_NOERR, "the state is damaged or cut off (%s)", nc_strerror(code));
    dataset->open = true;
    int variables = 0;
    nc_inq_nvars(dataset->id, &variables);
    return ALLOCATE(dataset->claimed, variables);
}

static Status check_length(uint64_t found, const Header *header)
{
    REQUIRE(found >= header->length, "the state is cut off after %llu of its %llu bytes",
            (unsigned long long)found, (unsigned long long)header->length);
    return STATUS_OK;
}

static Status open_in_place(FILE *file, off_t size, const Header *header, Dataset *dataset)
{
    TRY(check_length((uint64_t)size, header));
    REQUIRE(fseeko(file, (off_t)header->length, SEEK_SET) == 0, "%s", strerror(errno));
    Name path;
    descriptor_path(path, file);
    size_t block = DATASET_BLOCK;
    return opened(dataset, nc__open(path, NC_NOWRITE, &block, &dataset->id));
}

static Status open_copy(FILE *file, const Header *header, Dataset *dataset)
{
    TRY(memory_require(0, (double)header->length, "the state in the pipe"));
    char *image = NULL;
    TRY(memory_reserve(&image, header->length + IMAGE_SPARE, 1));
    dataset->image = memcpy(image, header->bytes, header->size);
    widen_pipe(file);
    size_t size = header->size;
    while (size < header->length && !feof(file)) {
        size_t piece = header->length - size < PIPE_BYTES ? header->length - size : PIPE_BYTES;
        /* A page that is first touched within a read would keep the pipe's writer waiting. */
        memset(image + size, 0, piece);
        size += fread(image + size, 1, piece, file);
        REQUIRE(!ferror(file), "%s", strerror(errno));
    }
    TRY(check_length(size, header));
    memset(image + size, 0, IMAGE_SPARE);
    return opened(dataset, nc_open_mem("frame", NC_NOWRITE, size + IMAGE_SPARE, image, &dataset->id));
}

/* One name may stand for another file on each machine. The header holds the history, which tells them apart.
 */
static Status check_same_file(const Communicator *comm, const Header *header)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t n = 0; n < header->size; n++)
        hash = (hash ^ ((const unsigned char *)header->bytes)[n]) * 16777619U;
    double extremes[] = {hash, -(double)hash};
    comm->reduce(extremes, LENGTH(extremes), MAXIMUM);
    REQUIRE(extremes[0] == -extremes[1],
            "the ranks find different files under this name; put the state where all of them see it");
    return STATUS_OK;
}

static Status open_frame(const Input *input, Dataset *dataset)
{
    FILE *file = input->file;
    struct stat about;
    bool in_place = fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode) && ftello(file) == 0;
    SCOPED(header_free) Header header = {0};
    REQUIRE(in_place || !input->comm,
            "ranks can read only a file that holds one frame; pick it with pic-slice --frame");
    TRY(netcdf_start());
    TRY(header_read(&header, file));
    if (input->comm)
        TRY(check_same_file(input->comm, &header));
    dataset->shared_path = header.is_hdf5 || !input->comm ? NULL : input->name;
    return in_place ? open_in_place(file, about.st_size, &header, dataset)
                    : open_copy(file, &header, dataset);
}

Status input_open_frame(Input *input, Dataset *dataset)
{
    *dataset = (Dataset){.comm = input->comm};
    return status_within(input->name, open_frame(input, dataset));
}

Status input_open_last(Input *input, Dataset *dataset)
{
    for (;;) {
        bool found;
        TRY(input_advance(input, &found));
        if (!found)
            return STATUS_OK;
        dataset_close(dataset);
        TRY(input_open_frame(input, dataset));
    }
}

void input_close(Input *input)
{
    if (input->file && input->file != stdin)
        fclose(input->file);
    input->file = NULL;
}
