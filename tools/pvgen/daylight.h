/* Tells day from night in metered PV, which is seldom exactly 0 in the dark. */
#ifndef PVGEN_DAYLIGHT_H
#define PVGEN_DAYLIGHT_H

#include "series/kde/chain.h"

/* The step at which to begin a day so that its production is in one piece: 0 where that will do,
 * else the middle of the night. */
size_t daylight_day_break(const struct scenarios *days);

/* Finds each day's start and end of production, which are equal on a day without sun, and sets
 * the rest of the day to 0. Returns an array to free, or NULL. */
struct window *daylight_windows(struct scenarios *days, struct error *error);

#endif
