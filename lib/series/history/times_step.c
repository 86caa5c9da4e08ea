#include "series/history/times_step.h"

#include <math.h>
#include <stdlib.h>

void note_spacing(struct spacing *spacing, int64_t seconds)
{
    int64_t minutes = (seconds + 30) / SECONDS_PER_MINUTE;
    if (minutes > LONGEST_STEP_MINUTES) {
        if (!spacing->long_count++ || minutes < spacing->shortest_long)
            spacing->shortest_long = minutes;
    } else if (seconds > 0) {
        int index = minutes ? (int)minutes : 1;
        spacing->short_count++;
        spacing->counts[index]++;
        if (spacing->counts[index] + (index < spacing->usual) > spacing->counts[spacing->usual])
            spacing->usual = index;
    }
}

struct spacing measure_spacing(const struct channel *channel, bool known_only)
{
    struct spacing spacing = {.usual = MINUTES_PER_HOUR};
    const struct reading *last = NULL;
    for (const struct reading *at = channel->readings; at < channel->readings + channel->count;
         at++)
        if (!known_only || !isnan(at->value)) {
            note_spacing(&spacing, last ? at->time - last->time : 0);
            last = at;
        }
    return spacing;
}

int finest_minutes(const struct spacing *spacing)
{
    for (int minutes = 1; minutes < spacing->usual; minutes++) {
        size_t count = spacing->counts[minutes];
        if (spacing->usual % minutes == 0 &&
            (count >= STEADY_RUN || 5 * count >= spacing->short_count ||
             (count > 2 && 10 * count >= spacing->short_count)) &&
            count)
            return minutes;
    }
    return spacing->usual;
}

int nearest_divisor_of_hour(int minutes)
{
    int best = 1;
    for (int divisor = 2; divisor <= MINUTES_PER_HOUR; divisor++)
        if (MINUTES_PER_HOUR % divisor == 0 && abs(divisor - minutes) < abs(best - minutes))
            best = divisor;
    return best;
}

bool check_spacing(const struct channel *channel, const struct spacing *spacing)
{
    struct source *source = channel->source;
    if (spacing->short_count && 2 * spacing->short_count >= spacing->long_count)
        return true;
    if (!spacing->short_count && !spacing->long_count)
        return refuse(source, 0, "has values at fewer than two times; give a longer history");
    if (channel->values == VALUES_HELD ||
        (channel->values == VALUES_COUNTER && (spacing->short_count || channel->form.is_feed)))
        return true;
    if (spacing->shortest_long >= MINUTES_PER_DAY - MINUTES_PER_HOUR)
        return refuse(source, 0,
                      "these are daily or monthly totals, which do not show the course of a day; "
                      "export hourly or finer data");
    return refuse(source, 0,
                  "the values are %.3g hours or more apart; export hourly or finer data%s",
                  (double)spacing->shortest_long / MINUTES_PER_HOUR,
                  channel->unit->is_energy ? "" : ", or give --hold if each holds until the next");
}

int64_t nearest_on_grid(int64_t time, int step, int phase)
{
    return calendar_floor(time - phase + step / 2, step) + phase;
}

/* Whether all but a few odd times are this close to a grid point, and have it to themselves. */
static bool fits_grid(const struct channel *channel, int step, int phase, int tolerance)
{
    int64_t last = INT64_MIN / 2;
    size_t odd = 0, most_odd = (channel->count + 4) / 10;
    for (size_t i = 0; i < channel->count && odd <= most_odd; i++) {
        int64_t time = channel->readings[i].time;
        int64_t point = time == last + step ? time : nearest_on_grid(time, step, phase);
        if (llabs(time - point) > tolerance ||
            (point == last && time != channel->readings[i - 1].time))
            odd++;
        else
            last = point;
    }
    return odd <= most_odd;
}

/* How far past the full step most times lie (by Boyer and Moore's vote). */
static int usual_phase(const struct channel *channel, int step)
{
    int phase = 0;
    for (size_t i = 0, lead = 0; i < channel->count && lead < 1000; i++) {
        int64_t time = channel->readings[i].time;
        int own = (int)(time - calendar_floor(time, step));
        phase = lead ? phase : own;
        lead = own == phase ? lead + 1 : lead - 1;
    }
    return phase;
}

static bool try_step(struct channel *channel, int minutes)
{
    int step = minutes * SECONDS_PER_MINUTE, own = usual_phase(channel, step);
    bool is_exact = fits_grid(channel, step, own, 0);
    bool is_near_full = !is_exact && fits_grid(channel, step, 0, step / 4);
    channel->step_seconds = step;
    channel->phase_seconds = is_near_full ? 0 : own;
    return is_exact || is_near_full || fits_grid(channel, step, own, step / 4);
}

void find_step(struct channel *channel, const struct spacing *spacing)
{
    int usual = spacing->usual, finest = finest_minutes(spacing),
        round = nearest_divisor_of_hour(usual);
    channel->is_irregular =
        !(finest < usual && try_step(channel, finest)) && !try_step(channel, round) &&
        !(usual != round && usual <= MINUTES_PER_HOUR && try_step(channel, usual));
    if (channel->is_irregular) {
        channel->step_seconds = round * SECONDS_PER_MINUTE;
        channel->phase_seconds = 0;
    }
}

void snap_to_grid(struct channel *channel)
{
    struct reading *first = channel->readings, *end = first + channel->count;
    int64_t expected = INT64_MIN;
    for (struct reading *at = first; at < end; at++) {
        int64_t point = at->time == expected ? expected
                                             : nearest_on_grid(at->time, channel->step_seconds,
                                                               channel->phase_seconds);
        bool is_in_finer_run = point != at->time && at - first > 1 &&
                               at->time - at[-1].time == at[-1].time - at[-2].time &&
                               at->time - at[-1].time < channel->step_seconds;
        if ((at == first || point > at[-1].time) && !is_in_finer_run &&
            (at + 1 == end || at[1].time - point > llabs(at->time - point)))
            at->time = point;
        expected = point + channel->step_seconds;
    }
}
