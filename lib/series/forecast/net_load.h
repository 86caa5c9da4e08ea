/* Scenarios of a site's net load, given what is known now. */
#ifndef SUNKEEP_SERIES_FORECAST_NET_LOAD_H
#define SUNKEEP_SERIES_FORECAST_NET_LOAD_H

#include "common/random.h"
#include "series/forecast/persistence.h"

/* A row per step, a value per sample. */
struct net_load_scenarios {
    size_t step_count, sample_count;
    double *net_load_mw;
    double *pv_mw;      /* with wind */
    double *outlook_mw; /* what the sample so far says of the next hours; see persistence.h */
};

/* Follows the real site through the scenarios' steps. */
struct net_load_tracker {
    struct persistence powers[POWER_KINDS]; /* without steps where the site has no such power */
};

/* Fills scenarios whose counts are set, and a zeroed tracker. Both must be freed whether or not
 * this succeeds. */
bool net_load_draw(const struct knowledge *known, uint64_t seed,
                   struct net_load_scenarios *scenarios, struct net_load_tracker *tracker,
                   struct error *error);
void net_load_scenarios_free(struct net_load_scenarios *scenarios);

/* Takes in each step in turn, with NaN for a power that was not measured. Returns the outlook. */
double net_load_track(struct net_load_tracker *tracker, size_t step, const double mw[POWER_KINDS]);
void net_load_tracker_free(struct net_load_tracker *tracker);

#endif
