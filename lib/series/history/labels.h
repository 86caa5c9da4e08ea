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

/* Whether a cell is the text, or there is one for each part of "E1+meter 2". */
bool labels_match(const char *where, struct cell_list row, struct cell_list titles);
/* The number by which readings refer to the label. */
bool labels_add(struct source *source, struct cell_list row, struct cell_list titles,
                uint16_t *label);
/* Whether the label's sensor is named for gas, water or the like. */
bool labels_name_foreign_sensor(const struct source *source, uint16_t label);
/* Whether the two labels name different sensors. */
bool labels_part_sensors(const struct source *source, uint16_t label, uint16_t other);

/* Refuses readings of more than one label. */
bool labels_check_single(const struct channel *channel, const char *problem);
/* Both fail, and list what --where could be given. */
bool labels_refuse_mixture(const struct channel *channel, const struct reading *reading,
                           uint16_t other_label, const char *problem);
bool labels_refuse_unmatched(const struct source *source, const char *where);

#endif
