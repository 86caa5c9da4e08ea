/* The first rows of a history, from which its layout is worked out. */
#ifndef SUNKEEP_SERIES_HISTORY_SAMPLE_H
#define SUNKEEP_SERIES_HISTORY_SAMPLE_H

#include "common/text/table.h"
#include "series/history/stamp.h"
#include "series/history/units.h"

enum cell_kind { CELL_MISSING, CELL_NUMBER, CELL_STAMP, CELL_TEXT, CELL_KINDS };

struct cell {
    const char *text;
    enum cell_kind kind;
    double number;
};

struct sample_row {
    struct cell *cells; /* their texts follow in the same block */
    size_t count, width, line;
    bool is_data; /* built like the typical row */
};

struct sample_column {
    const char *name;         /* "" without a header */
    char *caption;            /* the name, and what stands above and below it in the header */
    size_t kinds[CELL_KINDS]; /* how many data rows have each */
    bool varies;
};

/* All but the rows are set by header.h. Zeroed, it is empty. */
struct sample {
    struct sample_row *rows;
    size_t row_count, row_capacity;
    size_t header;       /* a row, or NOT_FOUND */
    size_t title_count;  /* the rows above all of the header */
    size_t header_width; /* the columns it spans; without one, NOT_FOUND */
    size_t first_data;
    size_t typical; /* a row that is surely data */
    struct sample_column *columns;
    size_t column_count;
};

/* Leaves the rows unread. */
bool sample_take(struct sample *sample, struct table *table, struct error *error);
bool sample_add_row(struct sample *sample, const struct table_row *row, struct error *error);
void sample_free(struct sample *sample);

/* A missing one past the row's end. */
const struct cell *sample_cell(const struct sample *sample, size_t row, size_t column);
/* Whether most of the column's cells, apart from missing ones, are of this kind. */
bool sample_column_holds(const struct sample *sample, size_t column, enum cell_kind kind);
bool sample_columns_agree(const struct sample *sample, size_t column, size_t other);

/* "07" for "HE07", "H07" or "Hour 07". */
const char *without_hour_label(const char *text);
/* For "1.5 kW": the unit, with the number's text in `number`. Else NULL. */
const struct unit *split_quantity(const char *text, char number[static BARE_NUMBER_BYTES]);

#endif
