/* A lattice from histories whose nodes remember the last 24 hours, by way of a forecast of the
 * next 24: samples are binned on that forecast, and then on the present net load. */
#ifndef SUNKEEP_NETLOAD_LATTICE_FORECAST_LATTICE_H
#define SUNKEEP_NETLOAD_LATTICE_FORECAST_LATTICE_H

#include "solve/lattice/lattice.h"
#include "sources.h"

bool forecast_lattice_build(const struct sources *sources, const struct lattice_settings *settings,
                            struct lattice *lattice, struct error *error);

#endif
