/* The day of a lattice that stands for every day of operation. */
#ifndef SUNKEEP_SITE_CONTROL_REPEATED_DAY_H
#define SUNKEEP_SITE_CONTROL_REPEATED_DAY_H

#include "solve/lattice/lattice.h"

struct repeated_day {
    int step_minutes;
    int first_minute;
    size_t first_stage, stage_count; /* fewer than a day's only if the lattice is that short */
    bool sees_the_end;               /* less than a day follows it */
};

/* Refuses a lattice without times, or whose stages are not equal parts of a day in a row. */
bool repeated_day_find(const struct lattice *lattice, struct repeated_day *day,
                       struct error *error);
/* The stage that starts at that time of day, or NOT_FOUND. */
size_t repeated_day_stage(const struct repeated_day *day, int minute);

#endif
