/* The starts and stops of a switched generator's sets, and their least up and down times.
 * `states` are the generator's own: its running sets, then its timers (struct source_place). */
#ifndef SUNKEEP_SITE_EQUIPMENT_SWITCHING_H
#define SUNKEEP_SITE_EQUIPMENT_SWITCHING_H

#include "site/equipment/equipment.h"

struct set_range {
    double least, most;
};

static inline size_t switching_width(const struct source_place *place)
{
    return 1 + place->up_timers + place->down_timers;
}

/* Also lists its modes, and refuses too many. */
bool switching_add_states(struct storage_model *model, size_t index, struct error *error);
void switching_add_to_lp(const struct storage_step *step, size_t index, struct draft *draft);

/* How many sets the timers let run in the next step. */
struct set_range switching_allowed(const struct storage_model *model, size_t index,
                                   const double *states);
/* Lets a step pass without switching; the two may be the same. */
void switching_age(const struct storage_model *model, size_t index, double hours,
                   const double *before, double *after);
/* Then makes `sets` have run in that step. */
void switching_switch(const struct storage_model *model, size_t index, double hours, double sets,
                      double *states);

#endif
