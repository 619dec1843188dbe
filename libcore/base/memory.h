/* Allocation that reports its failures. Everything here is released with free(). */
#pragma once

#include "libcore/base/status.h"

#include <stddef.h>

enum { CACHE_LINE = 64 };

#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

/* Points `pointer` at `count` zeroed elements that start on a cache line. */
#define ALLOCATE(pointer, count) memory_allocate(&(pointer), (size_t)(count), sizeof *(pointer))

/* Makes `pointer` hold `count` elements, keeping those it had. On failure it is unchanged. */
#define RESIZE(pointer, count) memory_resize(&(pointer), (size_t)(count), sizeof *(pointer))

/* Marks a local pointer that is freed when its scope ends. */
#define OWNED SCOPED(memory_release)

Status memory_allocate(void *pointer_address, size_t count, size_t size);
Status memory_reserve(void *pointer_address, size_t count, size_t size); /* the same, but not zeroed */
Status memory_resize(void *pointer_address, size_t count, size_t size);
void memory_release(void *pointer_address);

/* Points `*text` at a new formatted string and frees the old one, which may be among the arguments. */
PRINTF_LIKE(2) Status text_print(char **text, const char *format, ...);
