#include "common/names.h"

#include "common/memory.h"
#include "common/random.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Slots hold index + 1, and 0 where free. */
static size_t *slot_of(const struct names *names, const char *name)
{
    size_t mask = names->slot_count - 1;
    size_t at = (size_t)random_stream(0, name, 0).state & mask;
    while (names->slots[at] && strcmp(names->items[names->slots[at] - 1], name) != 0)
        at = (at + 1) & mask;
    return &names->slots[at];
}

size_t names_find(const struct names *names, const char *name)
{
    return names->count ? *slot_of(names, name) - 1 : NOT_FOUND;
}

static bool grow_slots(struct names *names, struct error *error)
{
    size_t slot_count = names->slot_count ? 2 * names->slot_count : 16;
    size_t *slots = allocate(slot_count, sizeof *slots, error);
    if (!slots)
        return false;
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (size_t i = 0; i < names->count; i++)
        *slot_of(names, names->items[i]) = i + 1;
    return true;
}

size_t names_add(struct names *names, const char *name, struct error *error)
{
    size_t index = names_find(names, name);
    if (index != NOT_FOUND)
        return index;
    if (2 * names->count >= names->slot_count && !grow_slots(names, error))
        return NOT_FOUND;
    if (!RESERVE(&names->items, &names->capacity, names->count + 1, error))
        return NOT_FOUND;
    names->items[names->count] = duplicate_text(name, error);
    if (!names->items[names->count])
        return NOT_FOUND;
    *slot_of(names, name) = names->count + 1;
    return names->count++;
}

void names_free(struct names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    free(names->slots);
    *names = (struct names){0};
}

char name_letter(char letter)
{
    return (char)(letter == ' ' ? '_' : tolower((unsigned char)letter));
}

bool spelled_alike(const char *a, const char *b)
{
    while (*a && name_letter(*a) == name_letter(*b)) {
        a++;
        b++;
    }
    return !*a && !*b;
}

enum { LONGEST_WORD = 63 };

static size_t edit_distance(const char *word, size_t length, const char *other)
{
    size_t row[LONGEST_WORD + 1];
    for (size_t i = 0; i <= length; i++)
        row[i] = i;
    for (; *other; other++) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i <= length; i++) {
            size_t replace =
                diagonal + (tolower((unsigned char)word[i - 1]) != tolower((unsigned char)*other));
            size_t insert = (row[i] < row[i - 1] ? row[i] : row[i - 1]) + 1;
            diagonal = row[i];
            row[i] = replace < insert ? replace : insert;
        }
    }
    return row[length];
}

const char *closest_name(const char *word, const char *const *candidates, size_t count)
{
    size_t length = strnlen(word, LONGEST_WORD);
    size_t furthest = 1 + (length + 1) / 4, least = furthest + 1;
    const char *closest = NULL;
    for (size_t i = 0; i < count; i++) {
        size_t distance = edit_distance(word, length, candidates[i]);
        /* A part of a name, or a name with more to it, counts as just near enough. */
        if (distance > furthest && length >= 3 &&
            (strcasestr(candidates[i], word) || strcasestr(word, candidates[i])))
            distance = furthest;
        if (distance < least) {
            least = distance;
            closest = candidates[i];
        }
    }

    return closest;
}
