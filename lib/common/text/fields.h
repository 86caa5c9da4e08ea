/* Splits the lines of a table into trimmed fields. */
#ifndef SUNKEEP_COMMON_TEXT_FIELDS_H
#define SUNKEEP_COMMON_TEXT_FIELDS_H

#include "common/text/lines.h"

struct field_format {
    const char *file; /* for messages */
    char separator;
    size_t max_lines; /* that one row may span, through line breaks within quotes */
};

/* Zeroed, it is ready for use. */
struct fields {
    const char **items;
    size_t count; /* without trailing empty ones */
    size_t width; /* with them */
    size_t line;
    bool terminated, has_quotes;

    char *text;
    size_t text_length, text_capacity, item_capacity;
};

/* Splits `line`, and reads on from `lines` while a quote is open. */
bool fields_split(struct fields *fields, const struct field_format *format, struct line line,
                  struct lines *lines, struct error *error);
void fields_free(struct fields *fields);

#endif
