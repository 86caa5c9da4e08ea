/* Where one file of trajectories keeps what. */
#ifndef SUMMARIZE_LAYOUT_H
#define SUMMARIZE_LAYOUT_H

#include "common/text/table.h"
#include "schema.h"

/* How a row's cell counts towards a measure. */
enum weighting { AS_IT_IS, TIMES_HOURS, HOURS_IF_POSITIVE };

/* A column of the file, and its index in the schema. */
struct term {
    size_t column, index;
    enum weighting weighting;
};

/* Columns that the file lacks are NOT_FOUND. */
struct layout {
    struct names names;
    size_t policy, path, stage, time, hours, probability, sense, final, net_load, node;
    bool needs_hours, has_energies; /* of a storage system, by stage or as totals */
    size_t term_count, value_count;
    struct term *terms, *values;
};

bool layout_read(struct table *table, struct layout *layout, struct error *error);
void layout_free(struct layout *layout);

/* Each adds the file's columns of one kind to the schema's. Costs must come first. */
bool layout_map_costs(struct layout *layout, struct names *measures, struct error *error);
bool layout_map_energies(struct layout *layout, struct names *measures, struct error *error);
/* With `of_all_sources`, also what --totals has no column for: the hours, and the running hours
 * and the peak of every source. */
bool layout_map_counts(struct layout *layout, bool of_all_sources, struct names *measures,
                       struct error *error);
bool layout_map_peaks(struct layout *layout, bool of_all_sources, struct names *measures,
                      struct error *error);
bool layout_map_values(struct layout *layout, struct names *columns, struct error *error);

/* Whether the row is the header again, as in files joined with cat. */
bool layout_repeats(const struct layout *layout, const struct table_row *row);

#endif
