/* Small steps through the text of a date or time. Each moves *text past what it takes. */
#ifndef SUNKEEP_SERIES_HISTORY_SCAN_H
#define SUNKEEP_SERIES_HISTORY_SCAN_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads all the digits, and returns how many there were. */
static inline int take_number(const char **text, int *value)
{
    const char *start = *text, *at = start;
    unsigned number = 0;
    for (; is_digit(*at); at++)
        number = number * 10 + (unsigned)(*at - '0');
    *text = at;
    *value = at - start <= 9 ? (int)number : INT_MAX;
    return (int)(at - start);
}

/* Ignores case; `word` is in small letters. */
static inline bool take(const char **text, const char *word)
{
    size_t length = 0;
    for (; word[length]; length++) {
        char c = (*text)[length];
        if ((c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != word[length])
            return false;
    }
    *text += length;
    return true;
}

static inline void skip_spaces(const char **text)
{
    while (take(text, " ") || (**text & 0x80 && (take(text, "\u00a0") || take(text, "\u202f")))) {
    }
}

#endif
