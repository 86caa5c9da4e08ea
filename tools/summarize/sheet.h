/* A grid of text and numbers whose first row is the header, and its four formats. */
#ifndef SUMMARIZE_SHEET_H
#define SUMMARIZE_SHEET_H

#include "common/error.h"

#include <stdio.h>

enum sheet_format { FORMAT_TABLE, FORMAT_CSV, FORMAT_MARKDOWN, FORMAT_JSON };
#define FORMAT_CHOICES "table|csv|markdown|json"

enum cell_kind {
    CELL_TEXT,
    CELL_NUMBER,
    CELL_HEADLINE, /* the label of a row that starts a group */
    CELL_DETAIL,   /* the label of a row within a group */
};

struct cell {
    size_t offset; /* in the sheet's text */
    enum cell_kind kind;
};

/* Zeroed but for the format, it is empty. Look at `out_of_memory` before writing it. */
struct sheet {
    enum sheet_format format;
    size_t width; /* set by the end of the header */
    struct cell *cells;
    char *text;
    size_t cell_count, cell_capacity, text_size, text_capacity;
    bool out_of_memory;
};

static inline bool sheet_is_for_people(const struct sheet *sheet)
{
    return sheet->format == FORMAT_TABLE || sheet->format == FORMAT_MARKDOWN;
}

/* A cell of two texts joined. */
void sheet_add(struct sheet *sheet, enum cell_kind kind, const char *start, const char *rest);
void sheet_add_text(struct sheet *sheet, const char *text);
/* Rounded if the sheet is for people; empty for NaN. */
void sheet_add_number(struct sheet *sheet, double value);
void sheet_add_count(struct sheet *sheet, size_t count);
/* Fills the rest of the row with empty cells. */
void sheet_end_row(struct sheet *sheet);

/* JSON is an array with an object for each row. */
bool sheet_write(const struct sheet *sheet, FILE *stream, struct error *error);
void sheet_free(struct sheet *sheet);

void write_json_text(FILE *stream, const char *text);

#endif
