/* A Markov lattice: nodes by stage, their data and the transition probabilities; see
 * sunkeep-lattice(5). Stages and nodes count from 0 here and from 1 in files and messages. */
#ifndef SUNKEEP_SOLVE_LATTICE_LATTICE_H
#define SUNKEEP_SOLVE_LATTICE_LATTICE_H

#include "common/names.h"
#include "common/random.h"

#include <stdio.h>

enum { NO_TIME = -1 };

struct lattice_stage {
    size_t node_count;
    int minute; /* time of day of its start, 0 .. 1439, or NO_TIME */
    double hours;
    double *data; /* a row per node, a value per data column */
    /* A row per node of the stage before (a single row in the first stage): the probability of
     * arriving at each node of this one. */
    double *arrival;
};

struct lattice {
    size_t stage_count;
    struct lattice_stage *stages;
    struct names columns; /* of the nodes' data */
};

/* Gives a zeroed lattice, whose columns are already named, its stages: no time, one hour, data
 * and probabilities 0. Refuses sizes past the limits. After a failure here or in lattice_read,
 * lattice_free is still safe. */
bool lattice_allocate(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                      struct error *error);
void lattice_free(struct lattice *lattice);
/* Checks the totals of a lattice against the limits. */
bool lattice_size_allowed(size_t nodes, size_t transitions, size_t column_count,
                          struct error *error);

bool lattice_read(const char *path, struct lattice *lattice, struct error *error);
void lattice_write(const struct lattice *lattice, FILE *stream);

/* The nodes from which `stage` is reached; the first stage is reached from one. */
static inline size_t lattice_origins(const struct lattice *lattice, size_t stage)
{
    return stage ? lattice->stages[stage - 1].node_count : 1;
}

/* The probabilities of the nodes of `stage`, coming from node `from` (0 in the first stage). */
static inline double *lattice_arrival(const struct lattice *lattice, size_t stage, size_t from)
{
    return lattice->stages[stage].arrival + from * lattice->stages[stage].node_count;
}

static inline double *lattice_data(const struct lattice *lattice, size_t stage, size_t node)
{
    return lattice->stages[stage].data + node * lattice->columns.count;
}

/* The data column called `name`, or NOT_FOUND. Failing an exact match it ignores case and reads a
 * space as '_'. */
size_t lattice_column(const struct lattice *lattice, const char *name);
/* Whether a lattice's file would not read a column of that name as data. */
bool lattice_name_is_reserved(const char *name);

/* The most nodes that any stage has. */
size_t lattice_width(const struct lattice *lattice);
/* Draws a node for every stage. */
void lattice_sample_path(const struct lattice *lattice, struct random *random, size_t *nodes);
/* From the probabilities of the nodes of stage - 1 ({1} for the first stage) to those of `stage`.
 */
void lattice_propagate(const struct lattice *lattice, size_t stage, const double *before,
                       double *after);

#endif
