/* Rows of numbers from the command line: "0.9,0.1;1/3,2/3", or "@FILE" for those of a table. */
#ifndef LATTICE_BUILD_ROWS_H
#define LATTICE_BUILD_ROWS_H

#include "common/error.h"

struct row {
    size_t first, count;
};

/* Zeroed, it is empty. Once read it has a row at least, and each row a value at least. */
struct rows {
    struct row *items;
    double *values;
    size_t count, value_count, capacity, value_capacity;
};

static inline bool rows_name_a_file(const char *text)
{
    return *text == '@';
}

bool rows_read(const char *text, struct rows *rows, struct error *error);
void rows_free(struct rows *rows);

/* The last row stands for all that would follow it. */
static inline struct row rows_at(const struct rows *rows, size_t index)
{
    return rows->items[index < rows->count ? index : rows->count - 1];
}

#endif
