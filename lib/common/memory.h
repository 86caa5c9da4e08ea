/* Allocation that reports failure and overflow as an error. Release with free(). */
#ifndef SUNKEEP_COMMON_MEMORY_H
#define SUNKEEP_COMMON_MEMORY_H

#include "common/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed room for count items (count may be 0), or NULL. */
void *allocate(size_t count, size_t size, struct error *error);
enum { CACHE_LINE_BYTES = 64 };
/* The same for whole cache lines, for loads of vectors that must not straddle two. */
void *allocate_lines(size_t count, struct error *error);
/* A copy of count items, or NULL. */
void *duplicate(const void *items, size_t count, size_t size, struct error *error);
char *duplicate_text(const char *text, struct error *error);

/* Makes the array that `array` points to hold `needed` items, doubling as it grows; new room is
 * not zeroed. On failure the array stays as it was. */
#define RESERVE(array, capacity, needed, error)                                                    \
    ((needed) <= *(capacity) ||                                                                    \
     memory_grow((array), (capacity), (needed), sizeof **(array), (error)))
bool memory_grow(void *array, size_t *capacity, size_t needed, size_t size, struct error *error);

#endif
