#include "site/control/repeated_day.h"

#include "common/calendar.h"

#include <math.h>

static bool check_clock(const struct lattice *lattice, int *step_minutes, struct error *error)
{
    double minutes = round(lattice->stages[0].hours * MINUTES_PER_HOUR);
    if (minutes < 1 || minutes > MINUTES_PER_DAY || MINUTES_PER_DAY % (int)minutes != 0)
        return fail(error,
                    "its steps of %g hours do not divide a day into whole minutes; train on "
                    "steps such as 15 minutes or an hour",
                    lattice->stages[0].hours);
    *step_minutes = (int)minutes;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        const struct lattice_stage *stage = &lattice->stages[t];
        if (stage->minute == NO_TIME)
            return fail(error, "its lattice does not say the time of day; give the lattice a time "
                               "column, and train again");
        /* A spreadsheet may have rounded the hours. */
        if (fabs(stage->hours * MINUTES_PER_HOUR - minutes) > 0.01 * minutes ||
            (t > 0 && stage->minute != (stage[-1].minute + *step_minutes) % MINUTES_PER_DAY))
            return fail(error,
                        "stage %zu of its lattice does not go on in steps of %d minutes; train on "
                        "equal steps, with time and hours in agreement",
                        t + 1, *step_minutes);
    }
    return true;
}

bool repeated_day_find(const struct lattice *lattice, struct repeated_day *day, struct error *error)
{
    if (!check_clock(lattice, &day->step_minutes, error))
        return false;
    size_t per_day = (size_t)(MINUTES_PER_DAY / day->step_minutes), count = lattice->stage_count;
    /* The second day has forgotten the first node and the initial level. A shorter lattice gives
     * that up to keep a day ahead, but still passes over its first stage, often a single node. */
    bool repeats = lattice_is_cyclic(lattice) && count - lattice->cycle.to >= per_day;
    if (repeats)
        day->first_stage = lattice->cycle.to;
    else if (count >= 3 * per_day)
        day->first_stage = per_day;
    else if (count > 2 * per_day)
        day->first_stage = count - 2 * per_day;
    else
        day->first_stage = count > per_day;
    day->stage_count = count < per_day ? count : per_day;
    day->first_minute = lattice->stages[day->first_stage].minute;
    day->sees_the_end = count < 2 * per_day && !lattice_is_cyclic(lattice);
    return true;
}

size_t repeated_day_stage(const struct repeated_day *day, int minute)
{
    int offset = (minute - day->first_minute + MINUTES_PER_DAY) % MINUTES_PER_DAY;
    size_t steps = (size_t)(offset / day->step_minutes);
    return offset % day->step_minutes == 0 && steps < day->stage_count ? day->first_stage + steps
                                                                       : NOT_FOUND;
}
