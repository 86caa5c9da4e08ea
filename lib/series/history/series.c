#include "series/history/series.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

void series_free(struct series *series)
{
    free(series->mw);
    free(series->offset_minutes);
    *series = (struct series){.mw = NULL};
}

int64_t series_written_time(const struct series *series, size_t step)
{
    return series->start + (int64_t)step * series->step_minutes +
           (series->offset_minutes ? series->offset_minutes[step] : 0);
}

double series_mean(const struct series *series, int64_t from, int64_t to)
{
    int64_t step = series->step_minutes, length = (int64_t)series->count * step;
    if (from < 0 || to > length)
        return NAN;
    if (from / step == (to - 1) / step)
        return series->mw[from / step];
    double mw_minutes = 0;
    for (int64_t at = from, end; at < to; at = end) {
        end = (at / step + 1) * step < to ? (at / step + 1) * step : to;
        mw_minutes += series->mw[at / step] * (double)(end - at);
    }
    return mw_minutes / (double)(to - from);
}

bool series_resample(struct series *series, int step_minutes, struct error *error)
{
    int64_t start = calendar_floor(series->start + step_minutes - 1, step_minutes);
    if (start == series->start && step_minutes == series->step_minutes)
        return true;
    int64_t skipped = start - series->start;
    int64_t count = ((int64_t)series->count * series->step_minutes - skipped) / step_minutes;
    if (count < 1)
        return fail(error, "the data cover no whole step of %d minutes; give a longer history",
                    step_minutes);
    if (count > MAX_HISTORY_ROWS)
        return fail(error, "more than the limit of %d steps; take a longer step or a shorter span",
                    MAX_HISTORY_ROWS);
    double *mw = allocate((size_t)count, sizeof *mw, error);
    if (!mw)
        return false;
    for (int64_t i = 0; i < count; i++)
        mw[i] = series_mean(series, skipped + i * step_minutes, skipped + (i + 1) * step_minutes);
    free(series->mw);
    series->start = start;
    series->step_minutes = step_minutes;
    series->count = (size_t)count;
    series->mw = mw;
    return true;
}
