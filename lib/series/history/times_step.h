/* Finds the file's step from the spacing of its readings. */
#ifndef SUNKEEP_SERIES_HISTORY_TIMES_STEP_H
#define SUNKEEP_SERIES_HISTORY_TIMES_STEP_H

#include "series/history/channel.h"

enum {
    LONGEST_STEP_MINUTES = 75, /* an hour, and room for a logger's delays */
    STEADY_RUN = 12,           /* this many equal steps in a row are no accident */
};

/* How often each number of minutes lies between neighbours. */
struct spacing {
    size_t counts[LONGEST_STEP_MINUTES + 1], short_count, long_count;
    int64_t shortest_long;
    int usual;
};

void note_spacing(struct spacing *spacing, int64_t seconds);
struct spacing measure_spacing(const struct channel *channel, bool known_only);
/* A part of the file may have a finer step than most of it. */
int finest_minutes(const struct spacing *spacing);
int nearest_divisor_of_hour(int minutes);
/* Refuses readings that are too far apart. A log of changes or of a counter may rest for hours. */
bool check_spacing(const struct channel *channel, const struct spacing *spacing);
int64_t nearest_on_grid(int64_t time, int step, int phase);
/* Sets the channel's step and phase, and whether it is irregular. */
void find_step(struct channel *channel, const struct spacing *spacing);
/* Moves each time to the nearest grid point, unless a neighbour has a better claim to it. */
void snap_to_grid(struct channel *channel);

#endif
