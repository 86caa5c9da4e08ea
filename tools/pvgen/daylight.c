#include "tools/pvgen/daylight.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Shares of the mean output at the brightest time of day. */
static const double PRODUCING_SHARE = 0.005, BROAD_DAY_SHARE = 0.05, MOST_AT_NIGHT_SHARE = 0.2;
/* Output at a step on no more than this share of the days is the meter's fault. */
static const double STRAY_SHARE = 0.02;

struct profile {
    double mean_mw[MINUTES_PER_DAY];
    size_t darkest, brightest;
    double dark_mw; /* a little over what the meter shows at night */
};

static struct profile mean_profile(const struct scenarios *days)
{
    struct profile profile = {0};
    for (size_t step = 0; step < days->step_count; step++)
        profile.mean_mw[step] =
            gsl_stats_mean(days->mw + step, days->step_count, days->sample_count);
    gsl_stats_minmax_index(&profile.darkest, &profile.brightest, profile.mean_mw, 1,
                           days->step_count);
    profile.dark_mw =
        profile.mean_mw[profile.darkest] + PRODUCING_SHARE * profile.mean_mw[profile.brightest];
    return profile;
}

size_t daylight_day_break(const struct scenarios *days)
{
    struct profile profile = mean_profile(days);
    size_t steps = days->step_count;
    if (profile.mean_mw[0] <= profile.dark_mw && profile.mean_mw[steps - 1] <= profile.dark_mw)
        return 0;
    size_t first = profile.darkest + steps, last = first;
    while (profile.mean_mw[(first - 1) % steps] <= profile.dark_mw)
        first--;
    while (profile.mean_mw[(last + 1) % steps] <= profile.dark_mw)
        last++;
    return (first + last + 1) / 2 % steps;
}

/* From the window's first value above the level to its last. */
static struct window trimmed(struct window window, const double *mw, double level_mw)
{
    while (window.start < window.end && mw[window.start] <= level_mw)
        window.start++;
    while (window.start < window.end && mw[window.end - 1] <= level_mw)
        window.end--;
    return window;
}

static bool is_daytime(const struct scenarios *days, const struct profile *profile, size_t step)
{
    size_t producing = 0;
    for (size_t day = 0; day < days->sample_count; day++)
        producing += scenarios_row(days, day)[step] > profile->dark_mw;
    return profile->mean_mw[step] > profile->dark_mw &&
           (double)producing > round(STRAY_SHARE * (double)days->sample_count);
}

/* The steps in which the sun is up in some season: broad day, and the twilight that adjoins it. */
static struct window find_daytime(const struct scenarios *days, const struct profile *profile)
{
    double broad_mw = profile->dark_mw + BROAD_DAY_SHARE * profile->mean_mw[profile->brightest];
    struct window daytime =
        trimmed((struct window){0, days->step_count}, profile->mean_mw, broad_mw);
    if (daytime.start == daytime.end)
        return daytime;
    while (daytime.start > 0 && is_daytime(days, profile, daytime.start - 1))
        daytime.start--;
    while (daytime.end < days->step_count && is_daytime(days, profile, daytime.end))
        daytime.end++;
    return daytime;
}

struct window *daylight_windows(struct scenarios *days, struct error *error)
{
    struct profile profile = mean_profile(days);
    if (profile.mean_mw[profile.darkest] >
        MOST_AT_NIGHT_SHARE * profile.mean_mw[profile.brightest]) {
        notice("the output does not fall to near 0 at night; check that this is PV");
        profile.dark_mw = 0;
    }
    struct window daytime = find_daytime(days, &profile);
    if (daytime.start == daytime.end)
        notice("the history shows no production, so every sample is 0");

    struct window *windows = allocate(days->sample_count, sizeof *windows, error);
    for (size_t day = 0; windows && day < days->sample_count; day++) {
        double *mw = scenarios_row(days, day);
        windows[day] = trimmed(daytime, mw, profile.dark_mw);
        for (size_t step = 0; step < days->step_count; step++)
            mw[step] = window_holds(windows[day], step) ? mw[step] : 0;
    }
    return windows;
}
