#include "series/history/counter.h"

#include "common/memory.h"
#include "series/history/counter_resets.h"
#include "series/history/counter_signs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_GLITCH = 2000, /* readings */
    SHORT_GLITCH = 12,
    LONGEST_SPIKE = 4,
    UNBELIEVABLE = 20, /* times the usual high power */
};

/* A meter that mostly stands by, as a car charger's does, may draw this much at any time. */
static const double ordinary_mw = 0.05;

/* Walks the readings. Those before `kept` are believed. */
struct walk {
    struct reading *readings;
    size_t count, kept;
    double high_rate;     /* energy a second that nine rises in ten stay under */
    double ordinary_rate; /* ordinary_mw, in the same unit */
    size_t glitches, resets, replacements;
};

static int compare_doubles(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Rises that more than double the reading are returns from a glitch, unless there are no others. */
static bool measure_high_rate(struct walk *walk, struct error *error)
{
    double *rates = allocate(walk->count, sizeof *rates, error);
    size_t count = 0;
    for (int pass = 0; rates && pass < 2 && !count; pass++)
        for (const struct reading *at = walk->readings + 1; at < walk->readings + walk->count; at++)
            if (at->value > at[-1].value && at->time > at[-1].time &&
                (pass || at->value <= 2 * at[-1].value))
                rates[count++] = (at->value - at[-1].value) / (double)(at->time - at[-1].time);
    if (count) {
        qsort(rates, count, sizeof *rates, compare_doubles);
        walk->high_rate = rates[(count - 1) * 9 / 10];
    }
    free(rates);
    return rates;
}

/* Whether so much could have been used between the two readings. */
static bool is_believable(const struct walk *walk, double energy, const struct reading *from,
                          const struct reading *to)
{
    return energy <= UNBELIEVABLE * walk->high_rate * fmax((double)(to->time - from->time), 300);
}

/* A rise that is so many times what is believable, and more than ordinary power too. */
static bool is_leap(const struct walk *walk, double energy, double times,
                    const struct reading *from, const struct reading *to)
{
    return !is_believable(walk, energy / times, from, to) &&
           energy > walk->ordinary_rate * fmax((double)(to->time - from->time), 300);
}

/* The reading after a spike that starts at `index`, or `index` if none does. A spike is far above
 * all before it and what follows it; zeros do not count, since they may be the glitch. */
static size_t end_of_spike(const struct walk *walk, double highest, size_t index)
{
    const struct reading *spike = &walk->readings[index];
    double halfway = (highest + spike->value) / 2;
    if (!is_leap(walk, spike->value - highest, 1, spike - 1, spike))
        return index;
    size_t end = index + 1, next;
    while (end < walk->count && end < index + LONGEST_SPIKE && walk->readings[end].value > halfway)
        end++;
    for (next = end; next < walk->count && walk->readings[next].value == 0;)
        next++;
    bool falls_back = next < walk->count
                          ? walk->readings[next].value <= halfway
                          : highest > 0 && (spike->value > 2 * highest || end == index + 1) &&
                                walk->readings[end - 1].value == spike->value;
    return falls_back ? end : index;
}

static void drop_spikes(struct walk *walk)
{
    struct reading *first = walk->readings;
    if (walk->count > 2 && is_leap(walk, first[1].value - first->value, 1, first, first + 1) &&
        first[2].value >= first[1].value && end_of_spike(walk, first->value, 1) == 1) {
        memmove(first, first + 1, --walk->count * sizeof *first); /* nothing vouches for it */
        walk->glitches++;
    }
    size_t kept = 1;
    double highest = first->value;
    for (size_t i = 1, end; i < walk->count; i = end) {
        end = end_of_spike(walk, highest, i);
        walk->glitches += end > i;
        if (end == i) {
            highest = fmax(highest, walk->readings[i].value);
            walk->readings[kept++] = walk->readings[end++];
        }
    }
    walk->count = kept;
}

/* The reading with which the meter came to where it stands. */
static const struct reading *first_at_level(const struct walk *walk)
{
    const struct reading *at = &walk->readings[walk->kept - 1];
    while (at > walk->readings && at[-1].value == at->value)
        at--;
    return at;
}

/* If the fall at `index` is a glitch, the reading with which the meter goes on where it was; else
 * 0. After a reset, it instead counts its way back up. */
static size_t end_of_glitch(const struct walk *walk, size_t index, double tolerance)
{
    const struct reading *level = &walk->readings[walk->kept - 1], *low = &walk->readings[index];
    size_t end = index + 1, counting = low->value != 0;
    for (; end < walk->count && walk->readings[end].value < level->value - tolerance; end++)
        if ((counting += walk->readings[end].value != 0) > LONGEST_GLITCH ||
            walk->readings[end].seconds == AFTER_RESET)
            return 0;
    if (end == walk->count || walk->readings[end].seconds == AFTER_RESET)
        return 0;
    const struct reading *back = &walk->readings[end];
    if (!is_believable(walk, back->value - back[-1].value, back - 1, back) ||
        (end - index <= SHORT_GLITCH && !is_believable(walk, low->value, level, low)))
        return end;
    bool is_overnight =
        passes_midnight(back->value == level->value ? level : first_at_level(walk), back - 1) &&
        back->value <=
            2 * walk->high_rate * (double)(back->time - back[-1].time + SECONDS_PER_HOUR);
    return !is_overnight && (!counting || end == index + 1) ? end : 0;
}

/* A fall at the end is no reset unless the meter is seen to count on from it. A counter that has
 * been reset before may rest at 0. */
static bool is_low_to_the_end(const struct walk *walk, size_t index)
{
    double low = walk->readings[index].value;
    if (low == 0 ? walk->resets > 0 : walk->count - index > SHORT_GLITCH)
        return false;
    while (index < walk->count && walk->readings[index].value <= low)
        index++;
    return index == walk->count;
}

/* A reading that is lower than the last. Returns the index of the next to look at. */
static size_t take_fall(struct walk *walk, size_t index)
{
    struct reading at = walk->readings[index];
    const struct reading *level = &walk->readings[walk->kept - 1];
    double step_back = fmin(10 * walk->high_rate * SECONDS_PER_HOUR, level->value / 10);
    if (walk->kept > 1 && level->seconds != AFTER_RESET && at.value >= level[-1].value &&
        at.value > level->value / 2 &&
        level->value - at.value > 2 * walk->high_rate * (double)(at.time - level->time)) {
        walk->kept--; /* it is the last reading that was too high */
        walk->glitches++;
        return index;
    }
    bool is_deep = at.value < level->value - step_back;
    size_t end = is_deep ? end_of_glitch(walk, index, step_back) : 0;
    if (index + 1 == walk->count || (is_deep && is_low_to_the_end(walk, index)))
        end = walk->count;
    if (end) {
        walk->glitches++;
        return end;
    }
    bool counts_from_zero = at.value >= 0 && is_believable(walk, at.value, level, &at);
    if (!is_deep ||
        (at.value >= level->value / 2 && counts_from_zero && !passes_midnight(level, &at))) {
        at.value = level->value; /* it has used nothing until it is back there */
        walk->glitches++;
    } else {
        at.seconds = counts_from_zero ? AFTER_RESET : AFTER_REPLACEMENT;
        ++*(counts_from_zero ? &walk->resets : &walk->replacements);
    }
    walk->readings[walk->kept++] = at;
    return index + 1;
}

/* A reading that is no lower. A leap after zeros is a logger that first reaches its meter. One
 * that the time since the meter last moved cannot explain is another meter. */
static void take_rise(struct walk *walk, struct reading at)
{
    const struct reading *level = &walk->readings[walk->kept - 1];
    if (is_leap(walk, at.value - level->value, 10, level, &at)) {
        const struct reading *moved = first_at_level(walk);
        if (level->value == 0)
            walk->kept = (size_t)(moved - walk->readings);
        if (level->value == 0 || is_leap(walk, at.value - level->value, 10, moved, &at))
            at.seconds = AFTER_REPLACEMENT;
        walk->replacements += walk->kept && at.seconds == AFTER_REPLACEMENT;
        walk->glitches += !walk->kept;
    }
    walk->readings[walk->kept++] = at;
}

static bool clean(struct walk *walk, const struct source *source)
{
    drop_spikes(walk);
    if (!counter_mark_resets(source, walk->readings, walk->count,
                             fmax(UNBELIEVABLE * walk->high_rate, walk->ordinary_rate)))
        return false;
    walk->kept = 1;
    for (size_t i = 1; i < walk->count;)
        if (walk->readings[i].seconds == AFTER_RESET) {
            walk->readings[walk->kept++] = walk->readings[i++];
            walk->resets++;
        } else if (walk->readings[i].value < walk->readings[walk->kept - 1].value) {
            i = take_fall(walk, i);
        } else {
            take_rise(walk, walk->readings[i++]);
        }
    walk->count = walk->kept;
    return true;
}

/* Of the step that ends with this reading. */
static double energy_before(const struct reading *at)
{
    return at->seconds == AFTER_REPLACEMENT ? NAN
           : at->seconds == AFTER_RESET     ? at->value
                                            : at->value - at[-1].value;
}

static double rate_before(const struct reading *at)
{
    return energy_before(at) / fmax((double)(at->time - at[-1].time), 1);
}

/* What a meter counts between a reading and its reset is in no reading. That shows where it reads 0
 * or has a gap, although it runs on both sides. */
static void warn_of_lost_energy(const struct walk *walk, const struct source *source)
{
    double lost = 0, total = 0;
    for (const struct reading *at = walk->readings + 2; at + 1 < walk->readings + walk->count;
         at++) {
        total += fmax(energy_before(at), 0);
        int64_t seconds = at->time - at[-1].time;
        if (at->seconds != AFTER_RESET ||
            (at->value != 0 && seconds <= 2 * (at[-1].time - at[-2].time)))
            continue;
        double beside = fmin(rate_before(at - 1), rate_before(at + 1));
        if (beside > walk->high_rate / 20)
            lost += fmax(beside * (double)seconds - at->value, 0);
    }
    if (lost > total / 200)
        warn(source,
             "the file lacks what the meter counted just before it was reset, perhaps %.0f%% of "
             "the energy; export a counter that is never reset",
             ceil(100 * lost / (total + lost)));
}

static void report(struct channel *channel, const struct walk *walk, const struct reading *longest)
{
    struct source *source = channel->source;
    remark(source, "differences of a cumulative meter");
    if (walk->resets)
        remark(source, "%zu reset%s", walk->resets, walk->resets > 1 ? "s" : "");
    if (walk->glitches)
        remark(source, "%zu glitch%s passed over", walk->glitches, walk->glitches > 1 ? "es" : "");
    if (walk->replacements)
        warn(source,
             "the meter goes on from another reading %zu time%s, as if it was replaced; "
             "the energy of that step is unknown",
             walk->replacements, walk->replacements > 1 ? "s" : "");
    if (!longest || longest->seconds <= SECONDS_PER_DAY)
        return;
    char time[TIME_TEXT_BYTES];
    warn(source,
         "the meter has no reading for %.1f days from %s; what it rose is spread evenly "
         "over them",
         (double)longest->seconds / SECONDS_PER_DAY, format_seconds(time, longest->time));
}

bool counter_take_differences(struct channel *channel)
{
    channel_drop_missing(channel);
    struct walk walk = {channel->readings, channel->count,
                        .ordinary_rate = ordinary_mw * channel->unit->per_mw / SECONDS_PER_HOUR};
    size_t falls;
    bool runs_back = counter_runs_back(channel, &falls);
    if (runs_back && channel->source->options->kind != HISTORY_NET_LOAD)
        return refuse(channel->source, 0,
                      "the values fall %zu times, unlike a meter that counts up; leave out "
                      "--cumulative, or give --kind net-load if it runs backwards on export",
                      falls);
    if (!measure_high_rate(&walk, channel->source->error) ||
        (!runs_back && !clean(&walk, channel->source)))
        return false;
    warn_of_lost_energy(&walk, channel->source);
    channel->count = walk.count - 1;
    const struct reading *longest = NULL;
    for (struct reading *at = walk.readings; at < walk.readings + channel->count; at++) {
        int64_t seconds = at[1].time - at->time;
        at->value = seconds > INT32_MAX / 2 ? NAN : energy_before(at + 1);
        at->seconds = isnan(at->value) ? 0 : (int32_t)seconds;
        if (at->value > walk.high_rate * MAX_FILLED_GAP_SECONDS &&
            (!longest || at->seconds > longest->seconds))
            longest = at;
    }
    report(channel, &walk, longest);
    return true;
}
