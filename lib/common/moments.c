#include "common/moments.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

void moments_add(struct moments *moments, double x, double y, double weight)
{
    if (weight <= 0)
        return;
    moments->weight += weight;
    double dx = x - moments->mean_x, dy = y - moments->mean_y, share = weight / moments->weight;
    moments->mean_x += share * dx;
    moments->mean_y += share * dy;
    moments->xx += weight * dx * (x - moments->mean_x);
    moments->xy += weight * dx * (y - moments->mean_y);
    moments->yy += weight * dy * (y - moments->mean_y);
}

double sample_spread(double sample_count)
{
    if (sample_count < 2)
        return NAN;
    return gsl_cdf_tdist_Pinv(0.975, sample_count - 1) / sqrt(sample_count * (sample_count - 1));
}

struct estimate estimate_mean(const struct moments *moments, double spread)
{
    return (struct estimate){moments->mean_x, spread * sqrt(fmax(moments->xx, 0))};
}

struct estimate estimate_percent(const struct moments *moments, double spread)
{
    double ratio = moments->mean_x / moments->mean_y, scale = 100 / fabs(moments->mean_y);
    /* The deviations of x - ratio * y. */
    double squares = moments->xx - 2 * ratio * moments->xy + ratio * ratio * moments->yy;
    struct estimate percent = {scale * moments->mean_x, scale * spread * sqrt(fmax(squares, 0))};
    return isfinite(percent.mean) && !isinf(percent.halfwidth) ? percent
                                                               : (struct estimate){NAN, NAN};
}
