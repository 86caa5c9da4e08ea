/* One given path under one strategy. Only foresight is handed a later step's net load. */
#ifndef SUNKEEP_POLICY_SIM_REPLAY_PATH_H
#define SUNKEEP_POLICY_SIM_REPLAY_PATH_H

#include "batch.h"
#include "net_load.h"
#include "replay.h"
#include "site/control/controller.h"

/* What all paths share. */
struct replay {
    const struct policy_set *set;
    struct net_load net_load;
    bool in_order; /* step t is the lattice's stage t, rather than a stage of its repeating day */
    struct columns columns;
    struct batch batch;
};

struct controller *replay_controller(const struct replay *replay, struct error *error);

/* The path counts from the batch's first. */
bool replay_path(const struct replay *replay, size_t path, size_t strategy, struct error *error);

#endif
