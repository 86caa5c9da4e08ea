/* Running means and their 95 % intervals, in one pass and without cancellation (Welford's
 * update, with weights as in West, 1979). */
#ifndef SUNKEEP_COMMON_MOMENTS_H
#define SUNKEEP_COMMON_MOMENTS_H

/* Of pairs (x, y). Zeroed, it has seen none. */
struct moments {
    double weight, mean_x, mean_y;
    double xx, xy, yy; /* sums of products of deviations */
};

/* The half-width is NaN where there is no interval; so is the mean where there is no figure. */
struct estimate {
    double mean, halfwidth;
};

void moments_add(struct moments *moments, double x, double y, double weight);

/* For single values of equal weight: their count is then `weight`. */
static inline void moments_add_one(struct moments *moments, double x)
{
    moments_add(moments, x, 0, 1);
}

/* Half-widths are `spread` times the root of a sum of squared deviations: this gives the spread
 * for that many equally likely samples, by Student's t, or NaN for a single one. */
double sample_spread(double sample_count);

struct estimate estimate_mean(const struct moments *moments, double spread);
/* 100 x mean x / |mean y|, with the interval of the delta method. */
struct estimate estimate_percent(const struct moments *moments, double spread);

#endif
