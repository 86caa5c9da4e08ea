/* A block is a heading and the rows of data below it. Most files have one; joined downloads have
 * many, whose columns of times must stand in the same places. */
#ifndef SUNKEEP_SERIES_HISTORY_BLOCK_H
#define SUNKEEP_SERIES_HISTORY_BLOCK_H

#include "series/history/labels.h"
#include "series/history/value_column.h"

enum { MAX_LABEL_COLUMNS = 8, MAX_TITLE_CELLS = 64, LABEL_CELL_BYTES = 128 };

struct block {
    struct channel *channels;
    size_t channel_count;
    struct sample first; /* the file's first rows */
    struct time_columns time;

    struct sample later, pending; /* the present heading if it is a later one, and the next */
    const struct sample *heading; /* first or later */
    struct pick picks[MAX_CHANNELS];
    const char *titles[MAX_TITLE_CELLS];
    size_t title_count, nearest_title;
    char lone_title[LABEL_CELL_BYTES]; /* of a block without a header */
    bool where_in_rows[MAX_CHANNELS];  /* so that titles do not count */
    size_t where_cells[MAX_CHANNELS];  /* how many of a row --where looks at */
    bool was_picked[MAX_CHANNELS];
    struct error unpicked; /* why a channel had no column */

    size_t label_columns[MAX_LABEL_COLUMNS], label_count;
    char label_cells[MAX_LABEL_COLUMNS][LABEL_CELL_BYTES];
    bool has_label;
    uint16_t label;
};

/* Works out the first block, and leaves the rows unread. The block is to be freed in any case. */
bool block_start(struct block *block, struct table *table);
/* Keeps a row that is no data, since it may be part of a heading. */
bool block_keep(struct block *block, const struct table_row *row);
/* For the first row of data after those: starts a new block if they were a heading. */
bool block_resume(struct block *block, const struct table_row *row, bool *is_new);
/* Brings block->label up to date. */
bool block_label(struct block *block, const struct table_row *row);
bool block_wants(const struct block *block, size_t channel, const struct table_row *row);
void block_free(struct block *block);

#endif
