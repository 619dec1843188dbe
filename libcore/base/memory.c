#include "libcore/base/memory.h"

#include "libcore/base/memory_limit.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, LARGE_BLOCK = 32 << 10 };

#ifdef M_TOP_PAD
/* The heap must grow by whole huge pages, or the tiles in it could have none. */
__attribute__((constructor)) static void shape_heap(void)
{
    mallopt(M_TOP_PAD, 8 * HUGE_PAGE);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
}
#endif

/* Faults on small pages would be a third of the time that it takes to read a state. This is only advice, so
 * it does no harm to the blocks around, which share the pages. */
static void ask_for_huge_pages(char *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    size_t before = (uintptr_t)memory % HUGE_PAGE;
    if (bytes >= LARGE_BLOCK)
        madvise(memory - before, before + bytes + (bytes < HUGE_PAGE ? 2 * HUGE_PAGE : 0), MADV_HUGEPAGE);
#endif
}

static Status out_of_memory(size_t count, size_t size)
{
    return failure("out of memory asking for %.3g GB; use fewer cells or particles",
                   1e-9 * (double)count * (double)size);
}

/* A page lands in the memory nearest to the thread that touches it first, so all threads take part. */
static void zero_pages(char *memory, size_t bytes)
{
#pragma omp parallel for schedule(static)
    for (size_t start = 0; start < bytes; start += HUGE_PAGE)
        memset(memory + start, 0, bytes - start < HUGE_PAGE ? bytes - start : HUGE_PAGE);
}

Status memory_reserve(void *pointer_address, size_t count, size_t size)
{
    size_t bytes;
    void *memory;
    TRY(memory_require(0, (double)count * (double)size, "the next array"));
    if (__builtin_mul_overflow(count ? count : 1, size, &bytes) ||
        posix_memalign(&memory, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, bytes))
        return out_of_memory(count, size);
    ask_for_huge_pages(memory, bytes);
    memcpy(pointer_address, &memory, sizeof memory);
    return STATUS_OK;
}

Status memory_allocate(void *pointer_address, size_t count, size_t size)
{
    TRY(memory_reserve(pointer_address, count, size));
    char *memory;
    memcpy(&memory, pointer_address, sizeof memory);
    size_t bytes = (count ? count : 1) * size;
    if (bytes >= HUGE_PAGE)
        zero_pages(memory, bytes);
    else
        memset(memory, 0, bytes);
    return STATUS_OK;
}

Status memory_resize(void *pointer_address, size_t count, size_t size)
{
    void *memory;
    memcpy(&memory, pointer_address, sizeof memory);
    memory = reallocarray(memory, count ? count : 1, size);
    if (!memory)
        return out_of_memory(count, size);
    ask_for_huge_pages(memory, count * size);
    memcpy(pointer_address, &memory, sizeof memory);
    return STATUS_OK;
}

void memory_release(void *pointer_address)
{
    void *memory;
    memcpy(&memory, pointer_address, sizeof memory);
    free(memory);
}

Status text_print(char **text, const char *format, ...)
{
    char *printed = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&printed, format, arguments);
    va_end(arguments);
    REQUIRE(length >= 0, "out of memory");
    free(*text);
    *text = printed;
    return STATUS_OK;
}
