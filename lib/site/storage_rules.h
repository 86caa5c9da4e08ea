/* The policies that need no LP: greedy and cycle-charging. */
#ifndef SUNKEEP_SITE_STORAGE_RULES_H
#define SUNKEEP_SITE_STORAGE_RULES_H

#include "site/storage_step.h"

enum storage_rule {
    RULE_GREEDY,      /* the batteries share in proportion to what each can do */
    RULE_GREEDY_FIFO, /* fills the stores first to last, and empties them in the same order */
    RULE_GREEDY_LIFO, /* fills them first to last, and empties them last to first */
    RULE_CYCLE_CHARGING,
};

/* Decides by a rule. An order shows only among the stores of a model that does not pool. */
void storage_step_follow(struct storage_step *step, enum storage_rule rule, const double *incoming);

#endif
