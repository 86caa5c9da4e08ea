/* Finds the file's step, and gives each reading the start and length of its interval. */
#include "series/history/reader.h"

#include <math.h>
#include <stdlib.h>

enum {
    LONGEST_STEP_MINUTES = 75, /* an hour, and room for a logger's delays */
    STEADY_RUN = 12,           /* this many equal steps in a row are no accident */
};

static int compare_readings(const void *first, const void *second)
{
    const struct reading *a = first, *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

/* Mostly only a repeated hour is out of place. Insertion is fastest then, and keeps summer time
 * before winter time even in a file that was newest first. */
static void sort_readings(struct reader *reader)
{
    struct reading *readings = reader->readings;
    size_t moves = 0;
    for (size_t i = 1; i < reader->count; i++) {
        struct reading moved = readings[i];
        size_t at = i;
        for (; at > 0 && readings[at - 1].time > moved.time; at--)
            readings[at] = readings[at - 1];
        readings[at] = moved;
        moves += i - at;
        if (moves > reader->count + 10000) {
            qsort(readings, reader->count, sizeof *readings, compare_readings);
            return;
        }
    }
}

/* How often each number of minutes lies between neighbours. */
struct spacing {
    size_t counts[LONGEST_STEP_MINUTES + 1], short_count, long_count;
    int64_t shortest_long;
};

static struct spacing measure_spacing(const struct reader *reader, bool known_only)
{
    struct spacing spacing = {.shortest_long = INT64_MAX};
    const struct reading *last = NULL;
    for (const struct reading *at = reader->readings; at < reader->readings + reader->count; at++) {
        if (known_only && isnan(at->value))
            continue;
        int64_t minutes = last ? (at->time - last->time + 30) / SECONDS_PER_MINUTE : 0;
        if (minutes > LONGEST_STEP_MINUTES) {
            spacing.long_count++;
            spacing.shortest_long =
                minutes < spacing.shortest_long ? minutes : spacing.shortest_long;
        } else if (last && at->time > last->time) {
            spacing.counts[minutes ? minutes : 1]++;
            spacing.short_count++;
        }
        last = at;
    }
    return spacing;
}

static int usual_minutes(const struct spacing *spacing)
{
    int usual = 1;
    for (int minutes = 2; minutes <= LONGEST_STEP_MINUTES; minutes++)
        usual = spacing->counts[minutes] > spacing->counts[usual] ? minutes : usual;
    return usual;
}

/* A part of the file may have a finer step than most of it. */
static int finest_minutes(const struct spacing *spacing, int usual)
{
    for (int minutes = 1; minutes < usual; minutes++)
        if (usual % minutes == 0 && (spacing->counts[minutes] >= STEADY_RUN ||
                                     5 * spacing->counts[minutes] >= spacing->short_count))
            return minutes;
    return usual;
}

static int nearest_divisor_of_hour(int minutes)
{
    int best = 1;
    for (int divisor = 2; divisor <= MINUTES_PER_HOUR; divisor++)
        if (MINUTES_PER_HOUR % divisor == 0 && abs(divisor - minutes) < abs(best - minutes))
            best = divisor;
    return best;
}

static void drop_missing(struct reader *reader)
{
    size_t known = 0;
    for (size_t i = 0; i < reader->count; i++)
        if (!isnan(reader->readings[i].value))
            reader->readings[known++] = reader->readings[i];
    reader->count = known;
}

static bool check_spacing(struct reader *reader, const struct spacing *spacing)
{
    if (spacing->short_count && 2 * spacing->short_count >= spacing->long_count)
        return true;
    if (!spacing->long_count)
        return refuse(reader, 0, "has values at fewer than two times; give a longer history");
    if (spacing->shortest_long >= MINUTES_PER_DAY - MINUTES_PER_HOUR)
        return refuse(reader, 0,
                      "these are daily or monthly totals, which do not show the course of a day; "
                      "export hourly or finer data");
    return refuse(reader, 0, "the values are %.3g hours or more apart; export hourly or finer data",
                  (double)spacing->shortest_long / MINUTES_PER_HOUR);
}

static int64_t nearest_on_grid(int64_t time, int step, int phase)
{
    return calendar_floor(time - phase + step / 2, step) + phase;
}

/* Whether every time is close to a grid point, and has it to itself. */
static bool fits_grid(const struct reader *reader, int step, int phase, bool *is_exact)
{
    int64_t last = INT64_MIN;
    *is_exact = true;
    for (size_t i = 0; i < reader->count; i++) {
        int64_t time = reader->readings[i].time;
        int64_t point = time == last + step ? time : nearest_on_grid(time, step, phase);
        if (llabs(time - point) > step / 4 ||
            (point == last && time != reader->readings[i - 1].time))
            return false;
        *is_exact &= point == time;
        last = point;
    }
    return true;
}

/* Moves the times onto a grid of this step if they all lie near one, and says how far that is
 * past the full step. */
static bool snap_to_grid(struct reader *reader, int minutes, int *phase)
{
    int step = minutes * SECONDS_PER_MINUTE;
    int64_t first = reader->readings[0].time;
    int own = (int)(first - calendar_floor(first, step));
    bool is_exact, fits_own = fits_grid(reader, step, own, &is_exact);
    *phase = own;
    if (!(fits_own && is_exact) && fits_grid(reader, step, 0, &is_exact))
        *phase = 0;
    else if (!fits_own)
        return false;
    for (size_t i = 0; !is_exact && i < reader->count; i++)
        reader->readings[i].time = nearest_on_grid(reader->readings[i].time, step, *phase);
    reader->step_seconds = step;
    return true;
}

/* The step, except where a longer one holds for a good while, as before a meter was changed. */
static void measure_steady_lengths(struct reader *reader, int usual_seconds)
{
    struct reading *readings = reader->readings;
    int step = reader->step_seconds,
        current =
            usual_seconds % step == 0 && usual_seconds <= SECONDS_PER_HOUR ? usual_seconds : step;
    for (size_t first = 0, last; first + 1 < reader->count; first = last) {
        int64_t length = readings[first + 1].time - readings[first].time;
        for (last = first + 1;
             last + 1 < reader->count && readings[last + 1].time - readings[last].time == length;)
            last++;
        if (length > 0 && length <= SECONDS_PER_HOUR && last - first >= STEADY_RUN)
            current = (int)length;
        else if (length > 0 && length < current)
            current = step;
        for (size_t i = first + (reader->labels_end && first > 0); i <= last; i++)
            readings[i].seconds = (uint16_t)current;
    }
    if (reader->count == 1)
        readings[0].seconds = (uint16_t)step;
}

/* Power that is logged when it changes holds until the next reading. */
static void measure_irregular_lengths(struct reader *reader)
{
    struct reading *readings = reader->readings;
    for (size_t i = 0; i < reader->count; i++) {
        size_t other = reader->labels_end ? i - 1 : i + 1;
        int64_t length =
            other < reader->count ? llabs(readings[other].time - readings[i].time) : -1;
        bool holds = length >= 0 && length <= MAX_FILLED_GAP_SECONDS;
        readings[i].seconds = (uint16_t)(holds ? length : reader->step_seconds);
    }
}

static void move_to_starts(struct reader *reader)
{
    for (size_t i = 0; i < reader->count; i++)
        reader->readings[i].time -= reader->readings[i].seconds;
    remark(reader, "times read as the ends of their intervals");
}

static void settle_labels(struct reader *reader)
{
    const struct history_options *options = reader->options;
    if (reader->labels_settled)
        reader->labels_end = false;
    else if (options->interval_end || options->interval_start)
        reader->labels_end = options->interval_end;
}

bool find_intervals(struct reader *reader)
{
    settle_labels(reader);
    if (reader->labels_end && !reader->is_disordered && !keep_ends_on_old_clock(reader))
        return false;
    sort_readings(reader);
    /* Half-hourly values on quarter-hourly rows have a step of 30 minutes. */
    struct spacing spacing = measure_spacing(reader, true);
    size_t rows = reader->count;
    if (spacing.short_count < 2 || spacing.short_count < spacing.long_count)
        spacing = measure_spacing(reader, false);
    drop_missing(reader);
    if (!reader->count && rows)
        return refuse(reader, 0, "every value is missing; choose another column with --column");
    if (!check_spacing(reader, &spacing))
        return false;

    int usual = usual_minutes(&spacing), finest = finest_minutes(&spacing, usual);
    int round = nearest_divisor_of_hour(usual), phase = 0;
    reader->is_irregular =
        !(finest < usual && snap_to_grid(reader, finest, &phase)) &&
        !snap_to_grid(reader, round, &phase) &&
        !(usual != round && usual <= MINUTES_PER_HOUR && snap_to_grid(reader, usual, &phase));
    if (reader->is_irregular) {
        reader->step_seconds = round * SECONDS_PER_MINUTE;
        remark(reader, "irregular times, averaged");
    }
    if (reader->options->cumulative)
        return true;
    if (reader->is_irregular && reader->unit->is_energy)
        return refuse(reader, 0,
                      "the times are irregular, so energy per interval does not tell the power; "
                      "export at a fixed step, or give --cumulative for a meter's readings");
    if (reader->is_irregular)
        measure_irregular_lengths(reader);
    else
        measure_steady_lengths(reader, spacing.counts[usual] >= STEADY_RUN
                                           ? usual * SECONDS_PER_MINUTE
                                           : reader->step_seconds);
    for (size_t i = 0; reader->unit->is_energy && i < reader->count; i++)
        reader->readings[i].value *= (double)SECONDS_PER_HOUR / reader->readings[i].seconds;
    /* A label within a step, such as 00:10 or 00:59, stands for that step, be it start or end. */
    reader->phase_seconds =
        reader->is_irregular || SECONDS_PER_HOUR % reader->step_seconds ? 0 : phase;
    if (reader->labels_end && !reader->phase_seconds)
        move_to_starts(reader);
    return true;
}
