/* The state of a storage system, by what its parts mean. A mode numbers the ways in which the
 * switched generators' sets and timers can stand; in mode 0 all are off and free to start. */
#ifndef SUNKEEP_SITE_STORAGE_STATE_H
#define SUNKEEP_SITE_STORAGE_STATE_H

#include "site/storage_model.h"

size_t storage_state_mode(const struct storage_model *model, const double *state);
/* The sets of a source that run in that mode: all, unless it is switched. */
double storage_mode_sets(const struct storage_model *model, size_t mode, size_t source);
/* The cost of the starts in a step that leads from one mode to the other, or INFINITY if none does.
 */
double storage_switch_cost(const struct storage_model *model, double hours, size_t from, size_t to);

/* For a new month. */
void storage_state_reset_peaks(const struct storage_model *model, double *state);

/* What was measured at the plant. `level_mwh` has a total for each battery section, or NaN to leave
 * its level. Sets that are told to run,
 * or not, are free to switch. A peak is given to every range of the import's peak_cost. */
void storage_state_set_level(const struct storage_model *model, double *state,
                             const double *level_mwh);
void storage_state_set_running(const struct storage_model *model, double *state, size_t source,
                               double sets);
void storage_state_set_peak(const struct storage_model *model, double *state, size_t source,
                            double peak_mw);

#endif
