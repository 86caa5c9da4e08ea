/* Where one file of trajectories keeps what. */
#ifndef SUMMARIZE_LAYOUT_H
#define SUMMARIZE_LAYOUT_H

#include "common/text/table.h"
#include "schema.h"

/* A column of the file, and its index in the schema. */
struct term {
    size_t column, index;
    bool is_power; /* to be multiplied by the row's hours */
};

/* Columns that the file lacks are NOT_FOUND. */
struct layout {
    struct names names;
    size_t policy, path, stage, time, hours, probability, sense, final, net_load, node;
    bool has_powers, has_energies; /* of a storage system, by stage or as totals */
    size_t term_count, value_count;
    struct term *terms, *values;
};

bool layout_read(struct table *table, struct layout *layout, struct error *error);
void layout_free(struct layout *layout);

/* Each adds the file's columns of one kind to the schema's. Costs must come first. */
bool layout_map_costs(struct layout *layout, struct names *measures, struct error *error);
bool layout_map_energies(struct layout *layout, struct names *measures, struct error *error);
bool layout_map_values(struct layout *layout, struct names *columns, struct error *error);

/* Whether the row is the header again, as in files joined with cat. */
bool layout_repeats(const struct layout *layout, const struct table_row *row);

#endif
