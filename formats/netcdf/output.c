#include "formats/netcdf/output.h"

#include "libcore/base/memory.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_is_standard(const Output *output)
{
    return !output->name || strcmp(output->name, "-") == 0;
}

/* The length of the %d, %4d or %04d that `text` starts with, or 0. */
static size_t number_pattern(const char *text)
{
    size_t digits = *text == '%' ? strspn(text + 1, "0123456789") : 0;
    return *text == '%' && digits <= 3 && text[digits + 1] == 'd' ? digits + 2 : 0;
}

bool output_is_numbered(const Output *output)
{
    for (const char *c = output->name; c && *c; c += c[0] == '%' && c[1] == '%' ? 2 : 1)
        if (number_pattern(c))
            return true;
    return false;
}

/* The name is never used as a format: any other % in it stays as it is. */
static Status frame_path(Output *output)
{
    if (!output_is_numbered(output))
        return text_print(&output->path, "%s", output->name);
    TRY(text_print(&output->path, "%s", ""));
    for (const char *c = output->name; *c;) {
        size_t length = number_pattern(c);
        if (length) {
            int width = (int)strtol(c + 1, NULL, 10);
            TRY(text_print(&output->path, c[1] == '0' ? "%s%0*d" : "%s%*d", output->path, width,
                           output->frames));
        } else {
            TRY(text_print(&output->path, "%s%c", output->path, *c));
            length = c[0] == '%' && c[1] == '%' ? 2 : 1;
        }
        c += length;
    }
    return STATUS_OK;
}

static Status cannot_write(const Output *output)
{
    return failure("cannot write %s: %s", output->path, strerror(errno));
}

static void make_folders(char *path)
{
    for (char *slash = strchr(path + (*path == '/'), '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777); /* a failure shows when the file is opened */
        *slash = '/';
    }
}

static Status open_file(Output *output)
{
    TRY(frame_path(output));
    if (!comm_is_root(output->comm))
        return STATUS_OK;
    make_folders(output->path);
    struct stat about;
    bool exists = stat(output->path, &about) == 0;
    if (exists && !S_ISREG(about.st_mode)) {
        REQUIRE(!output->comm, "cannot write %s: ranks can share only a regular file", output->path);
        output->file = fopen(output->path, "ab");
        return output->file ? STATUS_OK : cannot_write(output);
    }
    if (exists) { /* replace what a link points to, not the link */
        OWNED char *target = realpath(output->path, NULL);
        TRY(text_print(&output->path, "%s", target ? target : output->path));
    }
    TRY(text_print(&output->temporary, "%s.%ld.tmp", output->path, (long)getpid()));
    unlink(output->temporary);
    output->file = fopen(output->temporary, "abx");
    return output->file ? STATUS_OK : cannot_write(output);
}

Status output_begin(Output *output)
{
    if (output->file)
        return STATUS_OK;
    output->whole_bytes = 0;
    if (!output_is_standard(output))
        return open_file(output);
    output->file = stdout;
    return text_print(&output->path, "standard output");
}

Status output_begin_unnamed(Output *output, const char *folder)
{
    OWNED char *path = NULL;
    TRY(text_print(&path, "%s/expic-XXXXXX", folder));
    TRY(text_print(&output->path, "to %s", folder));
    TRY(text_print(&output->temporary, "%s", ""));
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        return cannot_write(output);
    unlink(path);
    output->file = fdopen(descriptor, "ab");
    if (!output->file)
        close(descriptor);
    return output->file ? STATUS_OK : cannot_write(output);
}

static void keep_previous(const char *path)
{
    char previous[PATH_MAX + sizeof ".previous"];
    snprintf(previous, sizeof previous, "%s.previous", path);
    if (access(path, F_OK) != 0)
        return;
    unlink(previous);
    if (link(path, previous) !=
        0) /* a link never leaves the name empty, but not every file system has them */
        rename(path, previous);
}

/* Closes the file, and gives it its name unless `keep` is false. */
static Status finish_file(Output *output, bool keep)
{
    Status status = fclose(output->file) == 0 ? STATUS_OK : cannot_write(output);
    output->file = NULL;
    if (output->temporary && keep && !status.error && output->keeps_previous)
        keep_previous(output->path);
    if (output->temporary && keep && !status.error && rename(output->temporary, output->path) != 0)
        status = cannot_write(output);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    output->temporary = NULL;
    return status;
}

Status output_try(Output *output)
{
    TRY(output_begin(output));
    return output->temporary ? finish_file(output, false) : STATUS_OK;
}

Status output_end(Output *output)
{
    if (!comm_is_root(output->comm)) {
        output->frames++;
        return STATUS_OK;
    }
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->durable && output->temporary && fsync(fileno(output->file)) != 0))
        return cannot_write(output);
    output->frames++;
    struct stat about;
    if (output->temporary && fstat(fileno(output->file), &about) == 0)
        output->whole_bytes = about.st_size;
    return output_is_numbered(output) ? finish_file(output, true) : STATUS_OK;
}

static bool cut_to_whole_frames(const Output *output)
{
    fflush(output->file);
    return output->temporary && output->whole_bytes > 0 &&
           ftruncate(fileno(output->file), output->whole_bytes) == 0;
}

static void drop_file(Output *output)
{
    Status closing = finish_file(output, false);
    status_free(&closing);
}

bool output_retract(Output *output)
{
    if (!output->file)
        return true;
    if (!output->temporary)
        return !ferror(output->file);
    if (output->whole_bytes == 0) {
        drop_file(output);
        return true;
    }
    bool is_cut = cut_to_whole_frames(output);
    clearerr(output->file);
    return is_cut;
}

static Status keep_whole_frames(Output *output, Status status)
{
    bool keep = cut_to_whole_frames(output);
    Status keeping = keep ? text_print(&output->path, "%s.partial", output->path) : STATUS_OK;
    status_keep(&keeping, finish_file(output, keep && !keeping.error));
    keep &= !keeping.error;
    status_free(&keeping);
    if (!keep)
        return status;
    Status longer = failure("%s (the earlier frames are in %s)", status.error, output->path);
    status_free(&status);
    return longer;
}

Status output_close(Output *output, Status status)
{
    if (output->file)
        status = status.error ? keep_whole_frames(output, status) : finish_file(output, true);
    free(output->path);
    free(output->temporary);
    output->path = output->temporary = NULL;
    return status;
}

void output_discard(Output *output)
{
    if (output->file)
        drop_file(output);
    output_close(output, STATUS_OK);
}
