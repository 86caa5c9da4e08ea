/* The lines that a site sends. */
#ifndef POLICY_DISPATCH_FEED_H
#define POLICY_DISPATCH_FEED_H

#include "common/text/table.h"
#include "common/written_time.h"
#include "site/control/controller.h"

enum input_kind { INPUT_LEVEL, INPUT_SETS, INPUT_PEAK, INPUT_PV, INPUT_COLUMN };

/* An optional column that the feed has. */
struct feed_input {
    enum input_kind kind;
    size_t index; /* of the battery section, the source, or among the model's columns */
    size_t column;
    char name[MAX_NAME_BYTES + 1];
    double value; /* in the last line; NaN if left empty */
};

struct feed {
    struct table *table;
    const struct storage_model *model;
    size_t column_count, time_column, net_load_column;
    size_t input_count;
    struct feed_input *inputs;
    /* The last line read. */
    size_t line;
    struct written_time time;
    double net_load_mw;
    double *levels_mwh; /* by battery section; NaN where not measured */
};

/* Reads the header. The feed must be freed whether or not this succeeds. */
bool feed_open(struct feed *feed, struct table *table, const struct storage_model *model,
               struct error *error);
void feed_free(struct feed *feed);

/* READ_FAILED is one bad line, after which the next can be read. */
enum read_result feed_next(struct feed *feed, struct error *error);
/* Puts the last line's prices, limits and PV in place of the lattice's, and its running sets and
 * peaks in the state. */
bool feed_apply(const struct feed *feed, const struct situation *situation,
                struct storage_step *step, double *state, struct error *error);

#endif
