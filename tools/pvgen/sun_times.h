/* The joint kernel estimate of the start and end of production. */
#ifndef PVGEN_SUN_TIMES_H
#define PVGEN_SUN_TIMES_H

#include "series/kde/chain.h"

struct sun_times {
    const struct window *windows; /* the kernels' centres, one for each fitted day; not owned */
    struct window widest;
    /* The Cholesky factor of the kernel's covariance, in steps. */
    double start_width, end_width, end_with_start;
    struct predictors *day_traits;
    struct conditional successors;
};

bool sun_times_fit(struct sun_times *times, const struct days *days, const struct window *windows,
                   struct error *error);
void sun_times_free(struct sun_times *times);

/* Draws from the kernel of one fitted day. */
struct window sun_times_draw(const struct sun_times *times, size_t day, struct random *random);
/* A fitted day that followed one like `day`, so that a sample stays in its season. */
size_t sun_times_next_day(const struct sun_times *times, size_t day, struct random *random);

#endif
