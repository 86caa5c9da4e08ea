/* What tells the series in one file apart, and how --where picks one. A row's label is its cells
 * of text, such as a sensor's name or "Import", and then the titles of its block. */
#ifndef SUNKEEP_SERIES_HISTORY_LABELS_H
#define SUNKEEP_SERIES_HISTORY_LABELS_H

#include "series/history/channel.h"

/* The cells that a row or a block offers to --where. */
struct cell_list {
    const char *const *cells;
    size_t count;
};
#define NO_CELLS ((struct cell_list){NULL, 0})

/* Whether a cell is the text, or there is one for each part of "E1+meter 2". */
bool labels_match(const char *where, struct cell_list row, struct cell_list titles);
/* The number by which readings refer to the label. */
bool labels_add(struct source *source, struct cell_list row, struct cell_list titles,
                uint16_t *label);
/* Refuses gas or water that --where did not ask for, and warns of a sensor named for such. */
bool labels_check_electric(const struct channel *channel);
/* Refuses readings of more than one label. */
bool labels_check_single(const struct channel *channel, const char *problem);
/* For readings in order: drops those that overlapping downloads repeat, and refuses a mixture. */
bool labels_keep_one_series(struct channel *channel);
/* Fails, and lists what --where could be given. */
bool labels_refuse_unmatched(const struct source *source, const char *where);

#endif
