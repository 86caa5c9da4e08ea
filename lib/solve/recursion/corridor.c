#include "solve/recursion/corridor.h"

#include "common/limits.h"

struct corridor {
    double height, resolution;
    struct piece line;   /* the piece under way, whose slope is not yet chosen */
    struct range slopes; /* that have kept it inside so far */
    struct piecewise *result;
};

static void begin_line(struct corridor *corridor, double x, double value)
{
    corridor->line = (struct piece){x, value, 0};
    corridor->slopes = (struct range){-INFINITY, INFINITY};
}

static bool end_line(struct corridor *corridor, double slope, struct error *error)
{
    corridor->line.slope = slope;
    return piecewise_append(corridor->result, corridor->line, error);
}

/* With the slope nearest to the sum's own. */
static bool end_line_freely(struct corridor *corridor, struct piece sum, struct error *error)
{
    return end_line(corridor,
                    lesser_of(greater_of(sum.slope, corridor->slopes.low), corridor->slopes.high),
                    error);
}

/* Ends the line, at that slope, where it meets a wall that it crosses before x. */
static bool turn(struct corridor *corridor, double slope, struct piece wall, double x,
                 struct error *error)
{
    if (!end_line(corridor, slope, error))
        return false;
    double crossing =
        wall.x + (piece_at(corridor->line, wall.x) - wall.value) / (wall.slope - slope);
    crossing = lesser_of(greater_of(crossing, wall.x), x);
    begin_line(corridor, crossing, piece_at(wall, crossing));
    return true;
}

/* Takes in the stretch of the sum from sum.x to x. */
static inline bool pass(struct corridor *corridor, struct piece sum, double x, struct error *error)
{
    double top = piece_at(sum, x), bottom = top - corridor->height;
    double run = x - corridor->line.x, start = corridor->line.value;
    if (run <= corridor->resolution)
        return true;
    struct range slopes = corridor->slopes;
    bool is_under = start + slopes.high * run < bottom;
    if (is_under || start + slopes.low * run > top) {
        sum.value -= is_under ? corridor->height : 0;
        if (!turn(corridor, is_under ? slopes.high : slopes.low, sum, x, error))
            return false;
        run = x - corridor->line.x;
        start = corridor->line.value;
        if (run <= corridor->resolution)
            return true;
    }
    double per_run = 1 / run;
    corridor->slopes = range_overlap(
        corridor->slopes, (struct range){(bottom - start) * per_run, (top - start) * per_run});
    return true;
}

static bool walk(const struct kinks *kinks, const double *weights, struct piece sum,
                 struct corridor *corridor, struct error *error)
{
    size_t pieces[MAX_NODES];
    for (size_t j = 0; j < kinks->list.count; j++)
        pieces[j] = 0;
    bool is_whole = corridor->height == 0;
    begin_line(corridor, sum.x, sum.value - corridor->height / 2);
    for (const struct kink *kink = kinks->items; kink < kinks->items + kinks->count; kink++) {
        double weight = weights[kink->function];
        if (weight == 0)
            continue;
        if (!(is_whole ? piecewise_append(corridor->result, sum, error)
                       : pass(corridor, sum, kink->x, error)))
            return false;
        sum = piece_from(sum, kink->x);
        const struct piecewise *function = value_list_at(kinks->list, kink->function);
        size_t k = ++pieces[kink->function];
        if (kinks->has_jumps && piecewise_jumps(function, k)) {
            sum.value +=
                weight * (function->pieces[k].value - piece_at(function->pieces[k - 1], sum.x));
            if (!is_whole && !end_line_freely(corridor, sum, error))
                return false;
            begin_line(corridor, sum.x, sum.value - corridor->height / 2);
        }
        sum.slope += weight * kink->rise;
    }
    if (is_whole)
        return piecewise_append(corridor->result, sum, error);
    return pass(corridor, sum, corridor->result->domain.high, error) &&
           end_line_freely(corridor, sum, error);
}

bool corridor_expectation(const struct kinks *kinks, const double *weights,
                          struct tolerance tolerance, struct piecewise *result, double *shortfall,
                          struct error *error)
{
    struct range domain = value_list_at(kinks->list, 0)->domain;
    struct piece sum = {domain.low, 0, 0};
    double last_value = 0;
    for (size_t j = 0; j < kinks->list.count; j++) {
        const struct piecewise *function = value_list_at(kinks->list, j);
        sum.value += weights[j] * function->pieces[0].value;
        sum.slope += weights[j] * function->pieces[0].slope;
        last_value += weights[j] * piece_at(function->pieces[function->count - 1], domain.high);
    }
    *shortfall = kinks->count <= KINKS_KEPT_WHOLE
                     ? 0
                     : tolerance.absolute + tolerance.relative * fabs(sum.value - last_value);
    piecewise_restart(result, domain);
    struct corridor corridor = {
        .height = *shortfall, .resolution = range_resolution(domain), .result = result};
    return walk(kinks, weights, sum, &corridor, error);
}
