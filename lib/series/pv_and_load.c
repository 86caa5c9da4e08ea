#include "series/pv_and_load.h"

#include "common/notice.h"

#include <math.h>

static double *all_values(const struct power_data *data, size_t *count)
{
    const struct scenarios *table = &data->scenarios;
    *count = data->is_history ? data->history.count : table->sample_count * table->step_count;
    return data->is_history ? data->history.mw : table->mw;
}

/* Meters read a little under zero at night. */
static void clip_negative(struct power_data *pv, const char *name)
{
    size_t count, clipped = 0;
    double *mw = all_values(pv, &count), lowest = 0;
    for (size_t i = 0; i < count; i++)
        if (mw[i] < 0) {
            lowest = fmin(lowest, mw[i]);
            mw[i] = 0;
            clipped++;
        }
    if (clipped)
        notice("%s: negative PV is read as 0 in %zu step%s (down to %.4g MW)", name, clipped,
               clipped == 1 ? "" : "s", lowest);
}

static double peak_mw(const struct power_data *data)
{
    size_t count;
    const double *mw = all_values(data, &count);
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = mw[i] > most ? mw[i] : most;
    return most;
}

void pv_and_load_check(struct power_data *pv, const char *pv_name, const struct power_data *load)
{
    enum { SUSPECT_RATIO = 100 };
    clip_negative(pv, pv_name);
    double pv_mw = peak_mw(pv), load_mw = peak_mw(load);
    if (pv_mw > 0 && (pv_mw > SUSPECT_RATIO * load_mw || load_mw > SUSPECT_RATIO * pv_mw))
        notice("warning: PV peaks at %.4g MW but load at %.4g MW; is one of them in another unit?",
               pv_mw, load_mw);
}
