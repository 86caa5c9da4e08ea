/* The net load that a replay meets, from a net load file or from a PV and a load file. */
#ifndef SUNKEEP_POLICY_SIM_NET_LOAD_H
#define SUNKEEP_POLICY_SIM_NET_LOAD_H

#include "settings.h"

/* A history is one path, without its unknown steps. A scenario table has a path per row. */
struct net_load {
    size_t path_count, step_count;
    bool dated;     /* else the times are minutes after some midnight */
    int64_t *times; /* by step */
    double *mw;     /* [path][step] */
    double *pv_mw;  /* likewise, or NULL if only the net load was given */
};

/* Says in notices what it had to leave out or change. Free the result even if this fails. */
bool net_load_read(const struct sim_settings *settings, int step_minutes, struct net_load *net_load,
                   struct error *error);
void net_load_free(struct net_load *net_load);

#endif
