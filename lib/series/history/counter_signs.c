#include "series/history/counter_signs.h"

#include "series/history/words.h"

#include <math.h>

enum { FEWEST_STEPS_IN_A_READING = 500 };

/* How the values move, apart from zeros, which may be glitches. */
struct survey {
    size_t rises, plateaus, falls;
    size_t deep_falls;     /* to less than half */
    size_t repeated_falls; /* right after another */
    double first, smallest_rise, total_rise, largest_rise, total_change;
};

static struct survey survey_values(const struct channel *channel)
{
    struct survey survey = {.smallest_rise = INFINITY};
    double last = 0;
    bool fell = false;
    for (size_t i = 0; i < channel->count; i++) {
        double value = channel->readings[i].value, rise = value - last;
        if (isnan(value) || value == 0)
            continue;
        if (last == 0) {
            survey.first = value;
        } else if (rise > 0) {
            survey.rises++;
            survey.smallest_rise = rise < survey.smallest_rise ? rise : survey.smallest_rise;
            survey.largest_rise = rise > survey.largest_rise ? rise : survey.largest_rise;
            survey.total_rise += rise < last ? rise : 0;
        } else if (rise < 0) {
            survey.falls++;
            survey.deep_falls += value < last / 2;
            survey.repeated_falls += fell;
        }
        survey.plateaus += rise == 0;
        survey.total_change += last == 0 ? 0 : fabs(rise);
        fell = rise < 0 || (fell && rise == 0);
        last = value;
    }
    return survey;
}

/* A meter's readings hardly differ from each other, in whichever direction it runs. Without a
 * unit, a grid's smooth load would pass for that, were it not for its falls. */
static bool barely_moves(struct survey survey, bool is_energy)
{
    size_t moves = survey.rises + survey.falls;
    return (is_energy || (moves >= 5 && !survey.falls)) &&
           FEWEST_STEPS_IN_A_READING * survey.total_change < fabs(survey.first) * (double)moves;
}

/* As a counter does that starts again every hour. */
static bool is_sawtooth(struct survey survey)
{
    return survey.deep_falls >= 12 && !survey.repeated_falls && survey.rises >= 2 * survey.falls;
}

/* No load is the same in every interval, unless it is made up: and then it is round, or lasts for
 * months, and is not named as a meter's register is. */
static bool stands_still(const struct channel *channel, struct survey survey, int64_t span)
{
    if (survey.rises || survey.falls || survey.plateaus < 5 || survey.first < 0)
        return false;
    double four_digits = survey.first * pow(10, 3 - floor(log10(survey.first)));
    bool is_round = survey.first < 10 || fabs(four_digits - round(four_digits)) < 1e-6;
    return words_mention(channel->caption, TOPIC_COUNTER) ||
           words_mention_exchange(channel->caption) ||
           (!is_round && span < (int64_t)28 * SECONDS_PER_DAY);
}

/* Power falls about as often as it rises, and in runs. A steady ramp is more likely a made-up
 * example than a meter, unless its name says otherwise. */
bool counter_recognise(const struct channel *channel)
{
    struct survey survey = survey_values(channel);
    bool is_named = words_mention(channel->caption, TOPIC_COUNTER),
         is_energy = channel->unit->is_energy;
    bool is_uneven = survey.largest_rise > 1.01 * survey.smallest_rise;
    bool starts_high = survey.first * (double)survey.rises > 20 * survey.total_rise;
    int64_t span = channel->readings[channel->count - 1].time - channel->readings[0].time;
    if (barely_moves(survey, is_energy) || (is_energy && is_uneven && is_sawtooth(survey)) ||
        (is_energy && stands_still(channel, survey, span)))
        return true;
    if (starts_high && !survey.falls && survey.rises >= 2 && survey.rises + survey.plateaus >= 5 &&
        (is_energy || survey.plateaus))
        return true;
    if (survey.rises < 3 || (starts_high ? 3 : 4) * survey.falls > survey.rises ||
        10 * survey.repeated_falls > survey.rises)
        return false;
    if (span < SECONDS_PER_DAY - SECONDS_PER_HOUR)
        return is_uneven && survey.rises >= (survey.falls || !is_energy ? 8 : 5)
                   ? is_named || is_energy || (starts_high && !survey.repeated_falls)
                   : is_named && starts_high && is_energy;
    if (survey.deep_falls && !starts_high)
        return is_uneven &&
               (survey.plateaus || is_named || is_energy || survey.rises >= 8 * survey.falls);
    return is_named || is_uneven || (is_energy && starts_high) ||
           span > (int64_t)7 * SECONDS_PER_DAY;
}

bool counter_runs_back(const struct channel *channel, size_t *falls)
{
    struct survey survey = survey_values(channel);
    *falls = survey.falls;
    return survey.repeated_falls > 2 + (survey.rises + survey.falls) / 20 ||
           (survey.falls - survey.deep_falls > 3 &&
            2 * (survey.falls - survey.deep_falls) > survey.rises);
}
