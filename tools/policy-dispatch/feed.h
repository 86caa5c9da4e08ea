/* The lines that a site sends. */
#ifndef POLICY_DISPATCH_FEED_H
#define POLICY_DISPATCH_FEED_H

#include "common/text/table.h"
#include "site/storage_step.h"

/* A source's price or limit that the system takes from a column, and that the feed has too. */
struct feed_override {
    size_t source;
    bool is_price;
    const char *name;
    size_t column;
    double value; /* in the last line; NaN if left empty */
};

struct feed {
    struct table *table;
    const struct system *system;
    size_t column_count, time_column, net_load_column;
    size_t *level_columns; /* by battery section, or NOT_FOUND */
    size_t override_count;
    struct feed_override *overrides;
    /* The last line read. */
    size_t line;
    int64_t time;
    double net_load_mw;
    double *levels_mwh; /* by battery section; NaN where not measured */
};

/* Reads the header. The feed must be freed whether or not this succeeds. */
bool feed_open(struct feed *feed, struct table *table, const struct system *system,
               struct error *error);
void feed_free(struct feed *feed);

/* READ_FAILED is one bad line, after which the next can be read. */
enum read_result feed_next(struct feed *feed, struct error *error);
/* Puts the last line's prices and limits in place of the lattice's. */
bool feed_apply(const struct feed *feed, struct storage_step *step, struct error *error);

#endif
