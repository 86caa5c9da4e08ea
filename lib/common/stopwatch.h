/* Elapsed time, for progress and time limits. */
#ifndef SUNKEEP_COMMON_STOPWATCH_H
#define SUNKEEP_COMMON_STOPWATCH_H

#include <time.h>

/* Seconds since an arbitrary moment. */
static inline double stopwatch_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
