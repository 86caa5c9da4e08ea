/* The policies that need no LP: greedy, cycle-charging, peak-shaving and no-battery. */
#ifndef SUNKEEP_SITE_STORAGE_RULES_H
#define SUNKEEP_SITE_STORAGE_RULES_H

#include "site/storage_step.h"

enum storage_rule {
    RULE_GREEDY,      /* the batteries share in proportion to what each can do */
    RULE_GREEDY_FIFO, /* fills the stores first to last, and empties them in the same order */
    RULE_GREEDY_LIFO, /* fills them first to last, and empties them last to first */
    RULE_CYCLE_CHARGING,
    RULE_NO_BATTERY, /* greedy, with the batteries left at their initial levels */
};

/* Decides by a rule. An order shows only among the stores of a model that does not pool. */
void storage_step_follow(struct storage_step *step, enum storage_rule rule, const double *incoming);

/* Holds imports to the threshold, or to the month's peak if that is higher, and recharges below it.
 * Outside the ranges of a peak_cost it recharges freely. Without any peak_cost it is greedy. */
void storage_step_shave_peaks(struct storage_step *step, double threshold_mw,
                              const double *incoming);
/* The threshold that would have cost least over those steps, from the initial state. It works in
 * `step`, whose conditions and state it overwrites. */
double peak_shaving_threshold(struct storage_step *step, const struct conditions *past,
                              size_t count);

#endif
