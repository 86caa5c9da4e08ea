/* The input files, brought to one step, and the time of day at which the lattice starts. */
#ifndef SUNKEEP_NETLOAD_LATTICE_SOURCES_H
#define SUNKEEP_NETLOAD_LATTICE_SOURCES_H

#include "series/scenarios.h"
#include "settings.h"

struct source {
    const char *name;
    struct power_data data;
};

struct sources {
    struct source load; /* the net load itself where there is no PV */
    struct source pv;
    bool has_pv;
    int step_minutes, start_minute;
    size_t steps_per_day;
};

/* Histories if the settings ask for forecasts, else scenario tables. Free it even on failure. */
bool sources_read(const struct lattice_settings *settings, struct sources *sources,
                  struct error *error);
void sources_free(struct sources *sources);

#endif
