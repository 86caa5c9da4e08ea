#include "series/history/gaps.h"

#include "series/history/words.h"

#include <math.h>

struct gap {
    size_t first, end; /* known steps lie on both sides */
};

static bool next_gap(const struct series *series, struct gap *gap)
{
    size_t at = gap->end;
    while (at < series->count && isnan(series->mw[at]))
        at++;
    while (at < series->count && !isnan(series->mw[at]))
        at++;
    for (gap->first = at; at < series->count && isnan(series->mw[at]);)
        at++;
    gap->end = at;
    return at < series->count;
}

static int64_t time_of(const struct series *series, size_t step)
{
    return series->start + (int64_t)step * series->step_minutes;
}

static bool is_dark_night(const struct series *series, struct gap gap, double peak_mw)
{
    int64_t minutes = (int64_t)(gap.end - gap.first) * series->step_minutes;
    return minutes >= (int64_t)4 * MINUTES_PER_HOUR && minutes <= (int64_t)20 * MINUTES_PER_HOUR &&
           fabs(series->mw[gap.first - 1]) <= 0.3 * peak_mw &&
           fabs(series->mw[gap.end]) <= 0.3 * peak_mw;
}

struct night_survey {
    size_t nights, over_midnight, days;
    double peak_mw, mean_mw, dusk_mw; /* the last is the mean at the nights' edges */
};

static struct night_survey survey_nights(const struct series *series)
{
    struct night_survey survey = {.nights = 0};
    size_t per_day = (size_t)(MINUTES_PER_DAY / series->step_minutes), sunny = 0;
    for (size_t i = 0, counted_day = NOT_FOUND; i < series->count; i++)
        if (series->mw[i] > 0) {
            survey.peak_mw = series->mw[i] > survey.peak_mw ? series->mw[i] : survey.peak_mw;
            survey.mean_mw += series->mw[i];
            sunny++;
            if (counted_day == NOT_FOUND || i >= counted_day + per_day) {
                counted_day = i - i % per_day;
                survey.days++;
            }
        }
    for (struct gap gap = {0, 0}; next_gap(series, &gap);)
        if (is_dark_night(series, gap, survey.peak_mw)) {
            survey.nights++;
            survey.over_midnight +=
                calendar_floor(time_of(series, gap.first - 1), MINUTES_PER_DAY) !=
                calendar_floor(time_of(series, gap.end), MINUTES_PER_DAY);
            survey.dusk_mw += (series->mw[gap.first - 1] + series->mw[gap.end]) / 2;
        }
    survey.mean_mw /= sunny ? (double)sunny : 1;
    survey.dusk_mw /= survey.nights ? (double)survey.nights : 1;
    return survey;
}

/* That shows as a long gap between low values in nearly every night; a gap in a few nights is an
 * outage, and stays unknown. Values that nothing calls PV must also fade as the sun does. */
void gaps_fill_nights(const struct channel *channel, struct series *series)
{
    struct source *source = channel->source;
    const char *caption = channel->caption;
    enum history_kind kind = source->options->kind;
    bool is_other = words_mention(caption, TOPIC_LOAD) || words_mention(caption, TOPIC_OTHER_POWER);
    bool is_pv = kind == HISTORY_PV || words_mention(caption, TOPIC_PV);
    struct gap gap = {0, 0};
    if ((kind != HISTORY_PV && (kind != HISTORY_ANY || is_other)) || !next_gap(series, &gap))
        return;
    struct night_survey survey = survey_nights(series);
    if (survey.nights + (is_pv && survey.over_midnight) < 2 ||
        5 * (survey.nights + 1) < 4 * survey.days)
        return;
    if (!is_pv && survey.dusk_mw > survey.mean_mw / 4) {
        remark(source, "nights without rows stay unknown (for PV, --kind pv reads them as 0)");
        return;
    }
    for (gap = (struct gap){0, 0}; next_gap(series, &gap);)
        for (size_t i = is_dark_night(series, gap, survey.peak_mw) ? gap.first : gap.end;
             i < gap.end; i++)
            series->mw[i] = 0;
    remark(source, "%zu night%s without rows read as 0%s", survey.nights,
           survey.nights > 1 ? "s" : "", is_pv ? "" : ", as for PV (else give --kind load)");
}

size_t gaps_fill_short(struct series *series, int64_t from, int64_t until)
{
    size_t longest = (size_t)(MAX_FILLED_GAP_SECONDS / SECONDS_PER_MINUTE / series->step_minutes),
           filled = 0;
    for (struct gap gap = {0, 0}; next_gap(series, &gap);) {
        size_t length = gap.end - gap.first;
        double before = series->mw[gap.first - 1], rise = series->mw[gap.end] - before;
        for (size_t i = 0; length <= longest && i < length; i++)
            series->mw[gap.first + i] = before + rise * (double)(i + 1) / (double)(length + 1);
        filled += length <= longest && time_of(series, gap.end) > from &&
                  time_of(series, gap.first) < until;
    }
    return filled;
}
