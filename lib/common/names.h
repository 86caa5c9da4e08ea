/* A list of distinct names, in order of arrival, with look-up in constant time. */
#ifndef SUNKEEP_COMMON_NAMES_H
#define SUNKEEP_COMMON_NAMES_H

#include "common/error.h"

#include <stdint.h>

#define NOT_FOUND SIZE_MAX

/* Zeroed, it is an empty list. */
struct names {
    size_t count;
    char **items;
    size_t capacity, slot_count, *slots;
};

/* The name's index, or NOT_FOUND. */
size_t names_find(const struct names *names, const char *name);
/* The name's index, after adding a copy if it is new; NOT_FOUND on failure. */
size_t names_add(struct names *names, const char *name, struct error *error);
void names_free(struct names *names);

/* Columns and keys match in any case, and with a space for an underscore. */
char name_letter(char letter);
bool spelled_alike(const char *a, const char *b);

/* The candidate that `word` most likely misspells, for "did you mean", or NULL. */
const char *closest_name(const char *word, const char *const *candidates, size_t count);

#endif
