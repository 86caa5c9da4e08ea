/* The lattice of the coming steps. Its nodes are the bins of series/forecast/binned.h, and its
 * Markov nodes their classes. */
#ifndef SUNKEEP_SITE_PLANNER_SITE_LATTICE_H
#define SUNKEEP_SITE_PLANNER_SITE_LATTICE_H

#include "series/forecast/binned.h"
#include "site/control/node_tracker.h"
#include "site/planner/site.h"

struct lattice_request {
    struct binned_request scenarios;
    const struct binned_cache *cache; /* or NULL */
    bool mean_only;                   /* one node a stage, for mpc */
};

struct site_lattice {
    struct lattice lattice; /* with the site's columns */
    struct binned_scenarios scenarios;
    bool given[MAX_ROW_WIDTH]; /* the columns that came with a user's lattice */
};

/* Both fill a zeroed result, which must be freed whether or not they succeed. */
bool site_lattice_build(const struct site *site, const struct lattice_request *request,
                        struct site_lattice *result, struct error *error);
/* A user's lattice in place of that, with no stage tracked. It starts now,
 * and the columns that it lacks come from the site. */
bool site_lattice_read(const struct site *site, const struct knowledge *known, const char *path,
                       struct site_lattice *result, struct error *error);
void site_lattice_free(struct site_lattice *lattice);

/* Takes in the measurements of each tracked stage in turn, and places it between two classes. */
struct place site_lattice_track(struct site_lattice *lattice, size_t stage,
                                const double mw[POWER_KINDS], struct node_weight nodes[2]);

/* Fills in the site's prices and limits at every node, but for those that were given. */
bool site_lattice_add_prices(const struct site *site, const struct knowledge *known,
                             struct site_lattice *result, struct error *error);

#endif
