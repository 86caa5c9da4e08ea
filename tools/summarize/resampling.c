#include "resampling.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/random.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DRAWS = 2000, MIN_WEEKS = 4, MIN_MONTHS = 3, MONTHS_PER_YEAR = 12 };
static const double CONFIDENCE = 0.95;

static bool add_cost(struct period_costs *costs, int64_t period, size_t policy, double cost,
                     struct error *error)
{
    size_t last = costs->count - 1;
    if (costs->count == 0 || costs->items[last].period != period ||
        costs->items[last].policy != policy) {
        if (!RESERVE(&costs->items, &costs->capacity, costs->count + 1, error))
            return false;
        costs->items[costs->count++] = (struct period_cost){period, policy, 0, 0};
    }
    costs->items[costs->count - 1].cost += cost;
    costs->items[costs->count - 1].row_count++;
    return true;
}

static double peak_charges(const struct schema *schema, const struct trajectory_row *row)
{
    double sum = 0;
    for (size_t i = COST + 1; i < schema->first_energy; i++)
        if (is_peak_charge(schema->measures.items[i]) && !isnan(row->amounts[i]))
            sum += row->amounts[i];
    return sum;
}

bool resampling_add(struct resampling *resampling, const struct schema *schema,
                    const struct trajectory_row *row, struct error *error)
{
    int64_t time;
    if (resampling->weeks.count == 0)
        resampling->path_number = row->path_number;
    if (resampling->is_no_replay || row->path_number != resampling->path_number ||
        !calendar_parse_time(row->time, &time)) {
        resampling->is_no_replay = true;
        return true;
    }
    int64_t monday =
        calendar_floor(time, MINUTES_PER_DAY) / MINUTES_PER_DAY - calendar_weekday(time);
    struct date date = calendar_date(time);
    double peaks = peak_charges(schema, row);
    return add_cost(&resampling->weeks, monday, row->policy, row->amounts[COST] - peaks, error) &&
           add_cost(&resampling->months, date.year * MONTHS_PER_YEAR + date.month, row->policy,
                    peaks, error);
}

void resampling_free(struct resampling *resampling)
{
    free(resampling->weeks.items);
    free(resampling->months.items);
}

/* Periods to draw from. Each has a row: every policy's cost, and then the period's length. */
struct urn {
    size_t count, width;
    double *rows, *totals, *drawn;
    double widening;
    bool is_all_zero;
};

static int earlier_first(const void *first, const void *second)
{
    const struct period_cost *a = first, *b = second;
    return (a->period > b->period) - (a->period < b->period);
}

/* A few periods understate their own spread. This makes up for it, as Student's t does. */
static double widening(double count)
{
    double tail = (1 + CONFIDENCE) / 2;
    if (count < 2)
        return 1;
    return sqrt(count / (count - 1)) * gsl_cdf_tdist_Pinv(tail, count - 1) /
           gsl_cdf_ugaussian_Pinv(tail);
}

/* A week that is cut short costs less; a month's peak charge does not. */
static bool urn_fill(struct urn *urn, struct period_costs *costs, size_t policy_count,
                     bool length_matters, struct error *error)
{
    qsort(costs->items, costs->count, sizeof *costs->items, earlier_first);
    *urn = (struct urn){.count = 1, .width = policy_count + 1, .is_all_zero = true};
    for (size_t i = 1; i < costs->count; i++)
        urn->count += costs->items[i].period != costs->items[i - 1].period;
    urn->widening = widening((double)urn->count);
    urn->rows = allocate(urn->count + 2, urn->width * sizeof(double), error);
    if (!urn->rows)
        return false;
    urn->totals = urn->rows + urn->count * urn->width;
    urn->drawn = urn->totals + urn->width;
    double *row = urn->rows;
    for (size_t i = 0; i < costs->count; i++) {
        const struct period_cost *item = &costs->items[i];
        row += i > 0 && item->period != item[-1].period ? urn->width : 0;
        row[item->policy] += item->cost;
        row[policy_count] = length_matters ? row[policy_count] + (double)item->row_count : 1;
        urn->is_all_zero &= item->cost == 0;
    }
    for (size_t i = 0; i < urn->count * urn->width; i++)
        urn->totals[i % urn->width] += urn->rows[i];
    return true;
}

/* Adds each policy's cost over as many periods as the urn holds, drawn at random. */
static void add_draw(const struct urn *urn, struct random *random, double *costs)
{
    size_t length = urn->width - 1;
    memset(urn->drawn, 0, urn->width * sizeof(double));
    for (size_t i = 0; i < urn->count; i++) {
        const double *row = urn->rows + random_below(random, urn->count) * urn->width;
        for (size_t column = 0; column < urn->width; column++)
            urn->drawn[column] += row[column];
    }
    for (size_t policy = 0; policy < length; policy++) {
        double cost = urn->drawn[policy] * urn->totals[length] / urn->drawn[length];
        costs[policy] += urn->totals[policy] + urn->widening * (cost - urn->totals[policy]);
    }
}

/* A drawn bill may be near zero, so a saving's percentage is of the bill that really came. */
static double gain_in(const struct comparison *comparison, const double *costs, size_t policy,
                      enum gain gain)
{
    const struct roles *roles = &comparison->roles;
    double sign = comparison->schema->maximise ? -1 : 1;
    double saving = sign * (costs[roles->baseline] - costs[policy]);
    if (gain == GAIN_SAVING || saving == 0)
        return saving;
    if (gain == GAIN_SAVING_PERCENT)
        return 100 * saving / fabs(comparison_total(comparison, roles->baseline, COST).mean);
    return 100 * saving / (sign * (costs[roles->baseline] - costs[roles->foresight]));
}

/* The distance from the replay's own figure within which 95 % of the draws lie. */
static double margin(const struct comparison *comparison, const double *draws, size_t policy,
                     enum gain gain)
{
    double figure = comparison_gain(comparison, policy, gain).mean, distances[DRAWS];
    if (isnan(figure))
        return NAN;
    for (size_t i = 0; i < DRAWS; i++)
        distances[i] =
            fabs(gain_in(comparison, draws + i * comparison->policy_count, policy, gain) - figure);
    gsl_sort(distances, 1, DRAWS);
    double distance = distances[(size_t)(CONFIDENCE * DRAWS)];
    return isfinite(distance) ? distance : NAN;
}

static bool set_margins(struct comparison *comparison, const struct urn *weeks,
                        const struct urn *months, struct error *error)
{
    size_t policy_count = comparison->policy_count;
    double *draws = allocate(DRAWS, policy_count * sizeof *draws, error);
    struct margins *margins = draws ? allocate(policy_count, sizeof *margins, error) : NULL;
    for (size_t i = 0; margins && i < DRAWS; i++) {
        struct random random = random_stream(1, "resampling", i);
        add_draw(weeks, &random, draws + i * policy_count);
        add_draw(months, &random, draws + i * policy_count);
    }
    for (size_t policy = 0; margins && policy < policy_count; policy++)
        for (enum gain gain = 0; gain <= GAIN_CAPTURED_PERCENT; gain++)
            margins[policy].halfwidths[gain] = margin(comparison, draws, policy, gain);
    comparison->margins = margins;
    free(draws);
    return margins != NULL;
}

bool resampling_finish(struct resampling *resampling, struct comparison *comparison,
                       struct error *error)
{
    if (resampling->is_no_replay || comparison->path_count != 1 ||
        comparison->roles.baseline == NOT_FOUND)
        return true;
    struct urn weeks = {0}, months = {0};
    bool done = urn_fill(&weeks, &resampling->weeks, comparison->policy_count, true, error) &&
                urn_fill(&months, &resampling->months, comparison->policy_count, false, error);
    if (done && weeks.count >= MIN_WEEKS && (months.is_all_zero || months.count >= MIN_MONTHS))
        done = set_margins(comparison, &weeks, &months, error);
    free(weeks.rows);
    free(months.rows);
    return done;
}
