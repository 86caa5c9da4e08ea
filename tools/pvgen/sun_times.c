#include "tools/pvgen/sun_times.h"

#include "common/memory.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

static double length_of(struct window window)
{
    return (double)(window.end - window.start);
}

/* Half of Scott's bandwidth for two dimensions: the times are whole steps, and rounding the draws
 * smooths them once more. Days without sun have no times. */
static bool shape_kernel(struct sun_times *times, size_t day_count, struct error *error)
{
    double *starts = allocate(2 * day_count, sizeof *starts, error);
    if (!starts)
        return false;
    double *ends = starts + day_count;
    size_t count = 0;
    for (size_t day = 0; day < day_count; day++) {
        if (length_of(times->windows[day]) > 0) {
            starts[count] = (double)times->windows[day].start;
            ends[count++] = (double)times->windows[day].end;
        }
    }
    if (count > 0)
        times->widest = (struct window){(size_t)gsl_stats_min(starts, 1, count),
                                        (size_t)gsl_stats_max(ends, 1, count)};
    if (count > 1) {
        double bandwidth = 0.5 * pow((double)count, -1.0 / 6);
        double start_spread = gsl_stats_sd(starts, 1, count);
        double shared =
            start_spread > 0 ? gsl_stats_covariance(starts, 1, ends, 1, count) / start_spread : 0;
        times->start_width = bandwidth * start_spread;
        times->end_with_start = bandwidth * shared;
        times->end_width =
            bandwidth * sqrt(fmax(0, gsl_stats_variance(ends, 1, count) - shared * shared));
    }
    free(starts);
    return true;
}

static bool fit_successors(struct sun_times *times, const struct days *days, struct error *error)
{
    size_t count = days->table.sample_count;
    times->day_traits = allocate(count, sizeof *times->day_traits, error);
    struct observation *observations = allocate(count, sizeof *observations, error);
    bool succeeded = times->day_traits && observations;
    for (size_t day = 0; succeeded && day < count; day++) {
        size_t before = days->yesterday[day];
        double mean_mw =
            gsl_stats_mean(scenarios_row(&days->table, before), 1, days->table.step_count);
        times->day_traits[before] =
            (struct predictors){{mean_mw, length_of(times->windows[before])}};
        observations[day] =
            (struct observation){times->day_traits[before], length_of(times->windows[day])};
    }
    succeeded = succeeded && conditional_fit(&times->successors, observations, count, error);
    free(observations);
    return succeeded;
}

bool sun_times_fit(struct sun_times *times, const struct days *days, const struct window *windows,
                   struct error *error)
{
    *times = (struct sun_times){.windows = windows};
    return shape_kernel(times, days->table.sample_count, error) &&
           fit_successors(times, days, error);
}

void sun_times_free(struct sun_times *times)
{
    free(times->day_traits);
    conditional_free(&times->successors);
}

static size_t step_within(double step, size_t low, size_t high)
{
    return (size_t)fmin(fmax(round(step), (double)low), (double)high);
}

struct window sun_times_draw(const struct sun_times *times, size_t day, struct random *random)
{
    struct window centre = times->windows[day];
    if (length_of(centre) == 0)
        return centre;
    double early_noise = kernel_noise(random), late_noise = kernel_noise(random);
    double start = (double)centre.start + times->start_width * early_noise;
    double end =
        (double)centre.end + times->end_with_start * early_noise + times->end_width * late_noise;
    struct window window;
    window.start = step_within(start, times->widest.start, times->widest.end - 1);
    window.end = step_within(end, window.start + 1, times->widest.end);
    return window;
}

size_t sun_times_next_day(const struct sun_times *times, size_t day, struct random *random)
{
    return conditional_draw_neighbour(&times->successors, &times->day_traits[day], random);
}
