/* When a solve must give up, even halfway. */
#ifndef SUNKEEP_SOLVE_LP_DEADLINE_H
#define SUNKEEP_SOLVE_LP_DEADLINE_H

#include "common/stopwatch.h"

#include <math.h>
#include <signal.h>
#include <stdbool.h>

struct deadline {
    double seconds;                           /* on the stopwatch; INFINITY for none */
    const volatile sig_atomic_t *interrupted; /* or NULL */
};

/* A NULL deadline never passes. */
static inline bool deadline_passed(const struct deadline *deadline)
{
    return deadline && ((deadline->interrupted && *deadline->interrupted) ||
                        (isfinite(deadline->seconds) && stopwatch_seconds() >= deadline->seconds));
}

#endif
