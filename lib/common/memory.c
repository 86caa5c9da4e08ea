#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

static void *checked(void *memory, struct error *error)
{
    if (!memory)
        error_format(error, NULL, 0, "out of memory; use a smaller input or allow more memory");
    return memory;
}

void *allocate(size_t count, size_t size, struct error *error)
{
    return checked(calloc(count ? count : 1, size), error);
}

void *allocate_lines(size_t count, struct error *error)
{
    size_t bytes;
    bool overflows = __builtin_mul_overflow(count ? count : 1, CACHE_LINE_BYTES, &bytes);
    void *lines = checked(overflows ? NULL : aligned_alloc(CACHE_LINE_BYTES, bytes), error);
    return lines ? memset(lines, 0, bytes) : NULL;
}

void *duplicate(const void *items, size_t count, size_t size, struct error *error)
{
    void *copy = allocate(count, size, error);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}

char *duplicate_text(const char *text, struct error *error)
{
    return checked(strdup(text), error);
}

bool memory_grow(void *array, size_t *capacity, size_t needed, size_t size, struct error *error)
{
    size_t room = 2 * *capacity > needed ? 2 * *capacity : needed;
    if (room < 8)
        room = 8;
    void *items;
    memcpy(&items, array, sizeof items);
    items = checked(reallocarray(items, room, size), error);
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = room;
    return true;
}
