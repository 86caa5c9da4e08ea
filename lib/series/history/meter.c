/* Meters that count energy up, for ever or until midnight. */
#include "series/history/reader.h"

#include "series/history/words.h"

#include <math.h>

struct meter_survey {
    size_t rises, plateaus, resets, falls;
    double first, smallest_rise, largest_rise;
};

static struct meter_survey survey_meter(const struct reader *reader)
{
    struct meter_survey survey = {.first = NAN, .smallest_rise = INFINITY};
    const struct reading *last = NULL;
    for (const struct reading *at = reader->readings; at < reader->readings + reader->count; at++) {
        if (isnan(at->value))
            continue;
        double rise = last ? at->value - last->value : NAN;
        if (!last) {
            survey.first = at->value;
        } else if (rise > 0) {
            survey.rises++;
            survey.smallest_rise = fmin(survey.smallest_rise, rise);
            survey.largest_rise = fmax(survey.largest_rise, rise);
        } else if (rise == 0) {
            survey.plateaus += at->value > 0;
        } else if (at->value < last->value / 4 &&
                   (at->time - 1) / SECONDS_PER_DAY + at->time / SECONDS_PER_DAY !=
                       (last->time - 1) / SECONDS_PER_DAY + last->time / SECONDS_PER_DAY) {
            survey.resets++; /* around midnight */
        } else if (++survey.falls > 2 + reader->count / 1000) {
            break;
        }
        last = at;
    }
    return survey;
}

/* A steady ramp is more likely a made-up example than a meter, unless its name says otherwise. */
static bool looks_like_meter(const struct reader *reader)
{
    if (!reader->unit->is_energy && !reader->unit_assumed)
        return false;
    struct meter_survey survey = survey_meter(reader);
    if (survey.rises < 3 || 100 * survey.falls > survey.rises ||
        survey.falls > 2 + reader->count / 1000)
        return false;
    bool is_named = words_mention(value_caption(reader), TOPIC_COUNTER);
    bool is_uneven = survey.largest_rise > 1.01 * survey.smallest_rise;
    bool starts_high = survey.first > 20 * survey.largest_rise;
    int64_t span = reader->readings[reader->count - 1].time - reader->readings[0].time;
    if (survey.resets)
        return is_uneven && survey.rises >= 5 * survey.resets && (survey.resets >= 2 || is_named) &&
               (survey.plateaus || is_named || reader->unit->is_energy);
    if (span < SECONDS_PER_DAY - SECONDS_PER_HOUR)
        return is_named && starts_high && reader->unit->is_energy;
    return is_named || is_uneven || (reader->unit->is_energy && starts_high) ||
           span > (int64_t)7 * SECONDS_PER_DAY;
}

/* Also drops the zeros of a meter that was offline and then went on where it had been. */
static void drop_unknown_readings(struct reader *reader)
{
    struct reading *readings = reader->readings;
    size_t kept = 0, counting = 0; /* the readings up to the last that is not 0 */
    for (size_t i = 0; i < reader->count; i++) {
        double value = readings[i].value;
        if (isnan(value))
            continue;
        if (counting && value != 0 && value >= readings[counting - 1].value)
            kept = counting;
        readings[kept++] = readings[i];
        counting = value != 0 ? kept : counting;
    }
    reader->count = kept;
}

/* Each reading becomes the mean power from its time to the next one's. */
static void take_differences(struct reader *reader)
{
    reader->count -= reader->count > 0;
    for (struct reading *at = reader->readings; at < reader->readings + reader->count; at++) {
        int64_t seconds = at[1].time - at->time;
        bool restarted = at[1].value < at->value / 2;
        double energy = at[1].value - (restarted ? 0 : at->value);
        bool is_known = seconds > 0 && seconds <= MAX_FILLED_GAP_SECONDS && energy >= 0;
        at->value = is_known ? energy * SECONDS_PER_HOUR / (double)seconds : NAN;
        at->seconds = is_known ? (uint16_t)seconds : 0;
    }
}

bool undo_meter(struct reader *reader)
{
    if (!reader->options->cumulative)
        return !looks_like_meter(reader) ||
               refuse(reader, 0,
                      "the values only count up, like a cumulative meter; give --cumulative to "
                      "use their differences, or a unit of power with --unit if they are power");
    if (!reader->unit->is_energy)
        return refuse(reader, 0, "--cumulative needs energy, but the values are in %s; give --unit",
                      reader->unit->name);
    if (reader->is_disordered)
        return refuse(reader, 0,
                      "the meter's readings are out of order; if the file holds several "
                      "series, pick the rows of one with --where TEXT");
    drop_unknown_readings(reader);
    take_differences(reader);
    remark(reader, "differences of a cumulative meter");
    reader->labels_settled = true;
    reader->labels_end = false;
    return true;
}
