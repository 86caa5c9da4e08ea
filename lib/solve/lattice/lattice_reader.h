/* What the parts of the lattice reader share: lattice_read.c goes through rows and stages,
 * lattice_probabilities.c reads what leads from one stage to the next, and lattice_times.c when. */
#ifndef SUNKEEP_SOLVE_LATTICE_LATTICE_READER_H
#define SUNKEEP_SOLVE_LATTICE_LATTICE_READER_H

#include "solve/lattice/lattice.h"
#include "solve/lattice/lattice_header.h"

/* A Markov node's probabilities, up to the last cell that is filled. */
struct departure {
    size_t line, count;
    size_t start; /* in its stage's `probabilities` */
};

struct stage_rows {
    size_t count, markov_count;
    size_t markov_node[MAX_NODES];
    double noise[MAX_NODES];
    struct departure departures[MAX_NODES];
    double *probabilities, *data;
    size_t probability_count, probability_capacity, data_capacity;
    struct lattice_stage timing; /* only its start and length */
};

struct lattice_reader {
    struct table *table;
    struct table_row row;
    struct lattice_header header;
    struct lattice *lattice;
    size_t stage_capacity, node_total, transition_total;
    size_t stage_number; /* of `current`, as in the file */
    struct stage_rows *previous, *current, buffers[2];
    size_t cycle_line; /* the first that speaks of a cycle, or 0 */
    double cycle_to, cycle_discount;
    bool doubted_time;
    struct error *error;
};

#define refuse_line(reader, line, ...)                                                             \
    fail_at((reader)->error, table_name((reader)->table), (line), __VA_ARGS__)
#define refuse(reader, ...) refuse_line((reader), (reader)->row.line, __VA_ARGS__)

/* Cells of the row at hand. */
bool lattice_cell_is_blank(const struct lattice_reader *reader, size_t field);
bool lattice_cell_number(struct lattice_reader *reader, size_t field, const char *what,
                         double *value);
bool lattice_cell_index(struct lattice_reader *reader, size_t field, const char *what, size_t limit,
                        size_t *index);

bool lattice_read_timing(struct lattice_reader *reader);
/* Once the current stage is whole. */
void lattice_check_clock(struct lattice_reader *reader);

/* The row's Markov node, its noise, its probabilities and its cycle. */
bool lattice_read_probabilities(struct lattice_reader *reader);
/* Once the current stage is whole and is the lattice's last: its noise and its arrival. */
bool lattice_link_stage(struct lattice_reader *reader);
/* Once the previous stage is known to be the last. */
bool lattice_link_end(struct lattice_reader *reader);

#endif
