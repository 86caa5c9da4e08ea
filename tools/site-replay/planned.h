/* The policies that plan again whenever there is news. */
#ifndef SUNKEEP_SITE_REPLAY_PLANNED_H
#define SUNKEEP_SITE_REPLAY_PLANNED_H

#include "replay.h"

struct planning {
    /* What the plans see: the replay's site, or a coarser one whose levels are followed. */
    const struct site *site;
    const struct binned_cache *cache; /* or NULL */
    int every_minutes;                /* 0 to plan only when the clock asks for it */
    uint64_t seed;
    size_t threads;
};

enum plan_basis { PLAN_ON_SCENARIOS, PLAN_ON_MEAN };

bool replay_plans(struct replay *replay, const struct planning *planning, enum plan_basis basis,
                  struct error *error);

#endif
