/* PV and load that are about to be subtracted. */
#ifndef SUNKEEP_SERIES_PV_AND_LOAD_H
#define SUNKEEP_SERIES_PV_AND_LOAD_H

#include "series/scenarios.h"

/* Reads negative PV as 0, and warns if the two differ in size as if a unit were wrong. */
void pv_and_load_check(struct power_data *pv, const char *pv_name, const struct power_data *load);

#endif
