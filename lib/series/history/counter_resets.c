/* A step runs from one reading to the next, and goes by the later one. A plain reset is one that
 * shows by itself. It has an echo in the steps that lie a few whole periods before and after it. */
#include "series/history/counter_resets.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

enum { ECHO_PERIODS = 3 };

struct schedule {
    struct reading *first, *end;
    double highest_rate;
    int period;      /* seconds */
    uint8_t *echoes; /* of each step */
};

enum verdict { GOES_ON, STARTS_AGAIN, IN_DOUBT };

bool passes_midnight(const struct reading *from, const struct reading *to)
{
    return calendar_floor(from->time - 1, SECONDS_PER_DAY) !=
           calendar_floor(to->time, SECONDS_PER_DAY);
}

static bool falls(const struct reading *at)
{
    return at->value < 0.9 * at[-1].value;
}

static bool fits_step(const struct schedule *schedule, double energy, const struct reading *at)
{
    return energy <= schedule->highest_rate * fmax((double)(at->time - at[-1].time), 300);
}

/* The first reading from here on that is not 0, or the last. */
static const struct reading *past_zeros(const struct schedule *schedule, const struct reading *at)
{
    while (at + 1 < schedule->end && at->value == 0)
        at++;
    return at;
}

/* After a glitch, the meter instead leaps back to where it was. */
static bool may_count_from_zero(const struct schedule *schedule, const struct reading *at)
{
    const struct reading *first = past_zeros(schedule, at), *next = first + 1;
    return at->value >= 0 && fits_step(schedule, first->value, first) &&
           (next == schedule->end || fits_step(schedule, next->value - first->value, next));
}

static bool is_plain_reset(const struct schedule *schedule, const struct reading *at)
{
    return falls(at) && past_zeros(schedule, at)->value < 0.9 * at[-1].value &&
           may_count_from_zero(schedule, at);
}

/* The shortest that most plain resets follow each other by, or else a day. */
static int find_period(const struct schedule *schedule)
{
    size_t count = 0, quarters = 0, hours = 0;
    const struct reading *last = NULL;
    for (const struct reading *at = schedule->first + 1; at < schedule->end; at++) {
        if (!is_plain_reset(schedule, at))
            continue;
        count++;
        quarters += last && at->time - last->time <= SECONDS_PER_HOUR / 3;
        hours += last && at->time - last->time <= SECONDS_PER_HOUR * 5 / 4;
        last = at;
    }
    if (hours < 2 || 3 * hours < count)
        return SECONDS_PER_DAY;
    return 2 * quarters > hours ? SECONDS_PER_HOUR / 4 : SECONDS_PER_HOUR;
}

/* To each step that overlaps this span. */
static void add_echo(struct schedule *schedule, int64_t from, int64_t until)
{
    const struct reading *at = schedule->first + 1;
    for (const struct reading *end = schedule->end; at < end;) {
        const struct reading *middle = at + (end - at) / 2;
        if (middle->time > from)
            end = middle;
        else
            at = middle + 1;
    }
    for (; at < schedule->end && at[-1].time < until; at++) {
        uint8_t *echoes = &schedule->echoes[at - schedule->first];
        if (*echoes < UINT8_MAX)
            ++*echoes;
    }
}

static void count_echoes(struct schedule *schedule)
{
    for (const struct reading *at = schedule->first + 1; at < schedule->end; at++) {
        if (!is_plain_reset(schedule, at) || at->time - at[-1].time > schedule->period)
            continue;
        for (int64_t periods = 1; periods <= ECHO_PERIODS; periods++) {
            int64_t shift = periods * schedule->period;
            add_echo(schedule, at[-1].time - shift, at->time - shift);
            add_echo(schedule, at[-1].time + shift, at->time + shift);
        }
    }
}

static bool is_rival(const struct schedule *schedule, const struct reading *at, int64_t distance)
{
    return at->seconds == AFTER_RESET || is_plain_reset(schedule, at) ||
           (falls(at) && distance < schedule->period / 8);
}

/* Whether this period's reset comes at another time, as after a clock change. */
static bool has_rival(const struct schedule *schedule, const struct reading *at)
{
    int reach = schedule->period / 2;
    for (const struct reading *other = at - 1;
         other > schedule->first && at->time - other->time < reach; other--)
        if (is_rival(schedule, other, at->time - other->time))
            return true;
    for (const struct reading *other = at + 1;
         other < schedule->end && other[-1].time - at->time < reach; other++)
        if (is_rival(schedule, other, other[-1].time - at->time))
            return true;
    return false;
}

/* Whether the whole reading is about one step's energy, going by that step. */
static bool is_like_rise(const struct schedule *schedule, double value, const struct reading *step)
{
    return step > schedule->first && step < schedule->end &&
           fabs(step->value - step[-1].value - value) < value / 3;
}

static bool is_reset_by_fall(const struct schedule *schedule, const struct reading *at, int echoes)
{
    bool is_midnight = passes_midnight(at - 1, at);
    if (!is_plain_reset(schedule, at))
        return echoes + is_midnight >= 2 && may_count_from_zero(schedule, at);
    return echoes || (is_like_rise(schedule, at->value, at + 1) &&
                      (is_midnight || is_like_rise(schedule, at->value, at - 1)));
}

static enum verdict judge_step(const struct schedule *schedule, const struct reading *at)
{
    int echoes = schedule->echoes[at - schedule->first];
    double level = at[-1].value, rise = at->value - level;
    if (level <= 0 || !(echoes || falls(at)))
        return GOES_ON;
    if (falls(at))
        return is_reset_by_fall(schedule, at, echoes) ? STARTS_AGAIN : GOES_ON;
    bool is_stale = rise == 0 && (at + 1 == schedule->end || at[1].value <= level);
    bool is_new =
        schedule->first->value == 0 && at->time - schedule->first->time < schedule->period / 2;
    if (is_stale || is_new || has_rival(schedule, at))
        return GOES_ON;
    if (rise < at->value / 2 && is_like_rise(schedule, at->value, at + 1))
        return STARTS_AGAIN;
    if (echoes < 2)
        return rise >= at->value / 2 && schedule->period == SECONDS_PER_DAY ? IN_DOUBT : GOES_ON;
    /* A day's reading that merely creeps on has more likely missed its reset. */
    bool creeps = schedule->period == SECONDS_PER_DAY && rise >= 0 && rise < level / 5;
    return creeps || !may_count_from_zero(schedule, at) ? IN_DOUBT : STARTS_AGAIN;
}

bool counter_mark_resets(const struct source *source, struct reading *readings, size_t count,
                         double highest_rate)
{
    struct schedule schedule = {readings, readings + count, highest_rate,
                                .echoes = allocate(count, sizeof(uint8_t), source->error)};
    if (!schedule.echoes)
        return false;
    schedule.period = find_period(&schedule);
    count_echoes(&schedule);
    const struct reading *doubt = NULL;
    for (struct reading *at = readings + 1; at < schedule.end; at++) {
        enum verdict verdict = judge_step(&schedule, at);
        if (verdict == STARTS_AGAIN)
            at->seconds = AFTER_RESET;
        else if (verdict == IN_DOUBT && !doubt)
            doubt = at;
    }
    free(schedule.echoes);
    if (doubt)
        warn(source,
             "the meter is not seen to start again on line %u, as it does on other days; if it "
             "did, that step lacks energy, so export a counter that is never reset",
             doubt->line);
    return true;
}
