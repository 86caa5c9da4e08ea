/* Where a lattice file keeps what; private to the reader. */
#ifndef SUNKEEP_SOLVE_LATTICE_LATTICE_HEADER_H
#define SUNKEEP_SOLVE_LATTICE_LATTICE_HEADER_H

#include "common/limits.h"
#include "common/names.h"
#include "common/text/table.h"

struct lattice_header {
    size_t field_count;
    size_t stage, node;
    size_t time, hours, markov_node, noise_probability, cycle_to, cycle_discount; /* or NOT_FOUND */
    size_t width; /* the number of probability columns */
    size_t probability[MAX_NODES];
    size_t *data; /* the field of each data column; the caller frees it */
};

/* Adds the names of the data columns to `columns`. */
bool lattice_header_read(struct table *table, struct lattice_header *header, struct names *columns,
                         struct error *error);

#endif
