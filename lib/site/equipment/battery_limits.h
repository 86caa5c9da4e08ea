/* What a battery may not do although its level and its power would allow it: run both ways at once,
 * go below its reserve or its export_above level, or charge from more than the PV's surplus. */
#ifndef SUNKEEP_SITE_EQUIPMENT_BATTERY_LIMITS_H
#define SUNKEEP_SITE_EQUIPMENT_BATTERY_LIMITS_H

#include "site/equipment/equipment.h"
#include "solve/recursion/moves.h"

/* The batteries that end a step below a floor deliver together at most its allowance. */
enum floor { FLOOR_RESERVE, FLOOR_EXPORT, FLOOR_COUNT };

static inline double floor_mwh(const struct battery_rating *rating, enum floor floor)
{
    return floor == FLOOR_RESERVE ? rating->reserve_mwh : rating->export_above_mwh;
}

double floor_allowance_mw(const struct storage_step *step, enum floor floor);
/* What the batteries that charge only from PV may take together. */
double pv_surplus_mw(const struct storage_step *step);

/* The flows of a store from any level. A power limit that is meant as none gives way to its size.
 */
struct range store_flow_limits(const struct storage_step *step, size_t store);

/* Narrows the stores' ranges, and their flows, to these limits. Flows that are already set have the
 * first claim on what the stores must share. */
void batteries_keep_limits(struct storage_step *step);
void batteries_add_limits_to_lp(const struct storage_step *step, struct draft *draft);

#endif
