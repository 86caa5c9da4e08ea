/* What the command line asks for. */
#ifndef SUNKEEP_POLICY_SIM_SETTINGS_H
#define SUNKEEP_POLICY_SIM_SETTINGS_H

#include "strategy.h"

struct sim_settings {
    struct strategy_list strategies;
    size_t paths, stages;
    bool paths_given;
    uint64_t seed;
    bool totals, duals, exact;
    const char *node_paths, *pv, *load, *netload; /* files, or NULL */
};

/* How many of the paths in a file to run. */
static inline size_t paths_to_run(const struct sim_settings *settings, size_t available)
{
    return settings->paths_given && settings->paths < available ? settings->paths : available;
}

#endif
