/* One sheet of an xlsx workbook (ECMA-376, SpreadsheetML), written out as CSV. */
#ifndef SUNKEEP_COMMON_TEXT_WORKSHEET_H
#define SUNKEEP_COMMON_TEXT_WORKSHEET_H

#include "common/text/archive.h"

/* A date is a count of days, and only its cell's style tells it from a number. */
enum { SHOWS_DATE = 1, SHOWS_CLOCK = 2 };

/* What the sheets of a workbook share. Zeroed, it is empty. */
struct sheet_tables {
    bool counts_from_1904;
    char *strings; /* each ends in a NUL */
    size_t string_bytes, string_capacity;
    size_t *string_starts, string_count, start_capacity;
    unsigned char *styles; /* what each shows */
    size_t style_count, style_capacity;
};

bool sheet_tables_read(struct sheet_tables *tables, struct archive *archive, struct error *error);
void sheet_tables_free(struct sheet_tables *tables);

/* Each row is on the line of its number. Dates are ISO 8601. Counts the rows that have cells. */
bool worksheet_write(struct archive *archive, const char *member, const struct sheet_tables *tables,
                     FILE *to, size_t *rows, struct error *error);

#endif
