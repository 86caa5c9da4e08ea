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
