/* The lattice of the coming steps, made from scenarios of what is known now.
 *
 * A stage's Markov nodes are classes of the outlook: what the net load so far says of the next
 * hours. The nodes within a class are bins of the present net load. */
#ifndef SUNKEEP_SITE_PLANNER_SITE_LATTICE_H
#define SUNKEEP_SITE_PLANNER_SITE_LATTICE_H

#include "series/forecast/net_load.h"
#include "site/control/node_tracker.h"
#include "site/planner/site.h"

enum {
    OUTLOOK_CLASSES = 8,
    BINS_PER_CLASS = 3,
    MOST_STAGE_NODES = OUTLOOK_CLASSES * BINS_PER_CLASS
};

struct lattice_request {
    struct knowledge known;
    size_t stage_count;
    size_t tracked_count; /* the first stages, which real steps will be placed on */
    bool mean_only;       /* one node a stage, for mpc */
    uint64_t seed;
};

/* The net load of a step over all the scenarios. */
struct net_load_band {
    double mean_mw, p10_mw, p90_mw;
};

struct tracked_stage {
    struct net_load_band band;
    double outlook_mw[OUTLOOK_CLASSES]; /* rising */
    size_t first_node[OUTLOOK_CLASSES];
};

struct site_lattice {
    struct lattice lattice; /* with the site's columns */
    struct net_load_tracker tracker;
    struct tracked_stage *tracked;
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

/* The place of a step that is yet to be seen, from the chances of its stage's nodes. It has one
 * node of each Markov node, in `nodes`. Also gives the step's mean row. */
struct place site_lattice_expect(const struct lattice *lattice, size_t stage, const double *chances,
                                 struct node_weight *nodes, double *row);

/* Fills in the site's prices and limits at every node, but for the columns marked as `given`. */
bool site_lattice_add_prices(const struct site *site, const struct knowledge *known,
                             const bool *given, struct lattice *lattice, struct error *error);

#endif
