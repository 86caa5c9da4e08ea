/* A Markov lattice: nodes by stage, their data and the transition probabilities; see
 * sunkeep-lattice(5). Stages and nodes count from 0 here and from 1 in files and messages. */
#ifndef SUNKEEP_SOLVE_LATTICE_LATTICE_H
#define SUNKEEP_SOLVE_LATTICE_LATTICE_H

#include "common/names.h"
#include "common/random.h"

#include <stdio.h>

enum { NO_TIME = -1 };

/* Several nodes may be the outcomes of a noise within one Markov node. What follows then depends on
 * the Markov node alone; with a single one, the noise is independent of the past. Zeroed, each node
 * is a Markov node of its own. */
struct lattice_noise {
    size_t markov_count;
    size_t *markov_node; /* by node; it starts at 0 and rises in steps of 1 */
    double *probability; /* by node, given its Markov node */
};

struct lattice_stage {
    size_t node_count;
    int minute; /* time of day of its start, 0 .. 1439, or NO_TIME */
    /* These two hold for all stages or for none. */
    bool dated, has_offset;
    int64_t start;      /* if dated: on the local clock, as in common/calendar.h */
    int offset_minutes; /* of that clock, east of UTC */
    double hours;
    double *data; /* a row per node, a value per data column */
    /* A row per Markov node of the stage before (a single row in the first stage): the probability
     * of arriving at each node of this one, its noise included. */
    double *arrival;
    struct lattice_noise noise;
};

/* The way back from the last stage, which makes the horizon infinite. */
struct lattice_cycle {
    size_t to;
    double discount; /* of all that follows a return; 0 if there is no cycle */
    double *arrival; /* as that of stage `to`, but from the last stage */
};

struct lattice {
    size_t stage_count;
    struct lattice_stage *stages;
    struct names columns; /* of the nodes' data */
    struct lattice_cycle cycle;
};

/* Gives a zeroed lattice, whose columns are already named, its stages: no time, one hour, data
 * and probabilities 0. Refuses sizes past the limits. After a failure here or in lattice_read,
 * lattice_free is still safe. */
bool lattice_allocate(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                      struct error *error);
/* The same, but a stage with fewer Markov nodes than nodes also gets a noise to fill in. */
bool lattice_allocate_noisy(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                            const size_t *markov_counts, struct error *error);
/* Leaves the cycle's probabilities 0. */
bool lattice_add_cycle(struct lattice *lattice, size_t to, double discount, struct error *error);
void lattice_free(struct lattice *lattice);
/* Checks the totals of a lattice against the limits. */
bool lattice_size_allowed(size_t nodes, size_t transitions, size_t column_count,
                          struct error *error);

bool lattice_read(const char *path, struct lattice *lattice, struct error *error);
void lattice_write(const struct lattice *lattice, FILE *stream);

/* Dates the stage, and sets its time of day to match. */
void lattice_set_start(struct lattice_stage *stage, int64_t local_start);
/* The start as a lattice's file has it, in TIME_TEXT_BYTES; empty without a time. */
void lattice_format_start(const struct lattice_stage *stage, char *text);

static inline size_t lattice_markov_count(const struct lattice *lattice, size_t stage)
{
    const struct lattice_stage *at = &lattice->stages[stage];
    return at->noise.markov_node ? at->noise.markov_count : at->node_count;
}

static inline size_t lattice_markov_node(const struct lattice *lattice, size_t stage, size_t node)
{
    const size_t *markov_node = lattice->stages[stage].noise.markov_node;
    return markov_node ? markov_node[node] : node;
}

/* The nodes from which `stage` is reached; the first stage is reached from one. */
static inline size_t lattice_origins(const struct lattice *lattice, size_t stage)
{
    return stage ? lattice->stages[stage - 1].node_count : 1;
}

/* The probabilities of the nodes of `stage`, coming from node `from` (0 in the first stage). */
static inline double *lattice_arrival(const struct lattice *lattice, size_t stage, size_t from)
{
    size_t row = stage ? lattice_markov_node(lattice, stage - 1, from) : 0;
    return lattice->stages[stage].arrival + row * lattice->stages[stage].node_count;
}

static inline bool lattice_is_cyclic(const struct lattice *lattice)
{
    return lattice->cycle.discount > 0;
}

/* The stage that follows, which after the last is the cycle's, or NOT_FOUND. */
static inline size_t lattice_next_stage(const struct lattice *lattice, size_t stage)
{
    if (stage + 1 < lattice->stage_count)
        return stage + 1;
    return lattice_is_cyclic(lattice) ? lattice->cycle.to : NOT_FOUND;
}

/* The probabilities of the nodes of the next stage, which must exist. */
static inline double *lattice_departure(const struct lattice *lattice, size_t stage, size_t node)
{
    if (stage + 1 < lattice->stage_count)
        return lattice_arrival(lattice, stage + 1, node);
    return lattice->cycle.arrival + lattice_markov_node(lattice, stage, node) *
                                        lattice->stages[lattice->cycle.to].node_count;
}

/* The factor on all that follows `stage`. */
static inline double lattice_discount(const struct lattice *lattice, size_t stage)
{
    return stage + 1 < lattice->stage_count ? 1 : lattice->cycle.discount;
}

static inline double *lattice_data(const struct lattice *lattice, size_t stage, size_t node)
{
    return lattice->stages[stage].data + node * lattice->columns.count;
}

/* Turns the probabilities of the Markov nodes of `stage` into those of its nodes. */
void lattice_spread(const struct lattice *lattice, size_t stage, const double *by_markov_node,
                    double *by_node);
/* The reverse. */
void lattice_gather(const struct lattice *lattice, size_t stage, const double *by_node,
                    double *by_markov_node);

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
