#include "solve/recursion/mode_decision.h"

#include "solve/recursion/golden_section.h"

#include <string.h>

enum { STEPS_BETWEEN_CAPS = 16 };

struct search {
    const struct mode_prospect *prospect;
    const struct mode_step *step;
    const struct mode_state *state;
    struct moves *moves;
    double caps[MAX_PEAK_AXES], lowest_caps[MAX_PEAK_AXES];
    size_t refined_axis;
    struct mode_decision best;
};

/* The charges that the futures do not hold: all of them without any, and else those past the grid.
 */
static double further_charges(const struct search *search)
{
    const struct mode_prospect *prospect = search->prospect;
    double sum = 0;
    for (size_t w = 0; w < prospect->grid->axis_count; w++) {
        struct peak_axis axis = prospect->grid->axes[w];
        double held = prospect->term_count ? axis.caps[axis.count - 1] : 0;
        sum += prospect->space->peak_prices[w] * greater_of(search->caps[w] - held, 0);
    }
    return sum;
}

static struct best_move move_in_mode(const struct search *search, size_t mode)
{
    const struct mode_prospect *prospect = search->prospect;
    struct range levels = prospect->space->levels;
    struct piecewise zero = {levels, 1, 0, &(struct piece){levels.low, 0, 0}};
    struct cell_weight corners[MAX_PEAK_AXES + 1];
    struct weighted futures[MAX_BLENDED_FUTURES];
    size_t count = 0;
    for (size_t c = peak_grid_interpolate(prospect->grid, search->caps, corners); c-- > 0;)
        for (const struct mode_term *term = prospect->terms;
             term < prospect->terms + prospect->term_count; term++)
            futures[count++] = (struct weighted){
                &term->future->functions[corners[c].cell * term->future->mode_count + mode],
                term->weight * corners[c].weight};
    if (!count)
        futures[count++] = (struct weighted){&zero, 1};
    return best_move(search->moves, futures, count, search->state->level);
}

/* The best decision that pays for the search's caps, and keeps within `limits`. */
static struct mode_decision decide_within(const struct search *search, const double *limits)
{
    const struct mode_step *step = search->step;
    struct mode_decision best = {.move.cost = INFINITY};
    for (size_t mode = 0; mode < search->prospect->space->mode_count; mode++) {
        double switching = step->switch_cost(step->context, search->state->mode, mode);
        if (switching == INFINITY)
            continue;
        step->moves(step->context, mode, limits, search->moves);
        struct best_move move = move_in_mode(search, mode);
        move.cost += switching;
        if (move_is_better(move, best.move))
            best = (struct mode_decision){move, .mode = mode};
    }
    best.move.cost += further_charges(search);
    memcpy(best.caps, search->caps, sizeof best.caps);
    return best;
}

static bool is_below(double cost, double best)
{
    return cost + 1e-13 * fabs(cost) < best;
}

/* Of equal caps the lower stand, as they were tried first. */
static double try_caps(struct search *search)
{
    struct mode_decision decision = decide_within(search, search->caps);
    if (is_below(decision.move.cost, search->best.move.cost))
        search->best = decision;
    return decision.move.cost;
}

/* Futures rise with the caps. So nothing beyond the present caps on this axis and the later ones
 * can win, if they would not even when the step is free of them. */
static bool higher_caps_may_win(const struct search *search, size_t axis)
{
    double limits[MAX_PEAK_AXES];
    for (size_t w = 0; w < search->prospect->grid->axis_count; w++)
        limits[w] = w < axis ? search->caps[w] : search->step->highest_peak;
    return is_below(decide_within(search, limits).move.cost, search->best.move.cost);
}

/* The grid's next cap, or past the grid the most that the step can use. */
static double cap_after(const struct search *search, size_t w, double cap)
{
    struct peak_axis axis = search->prospect->grid->axes[w];
    size_t k = peak_axis_find(axis, cap);
    k += axis.caps[k] <= cap;
    return k < axis.count ? axis.caps[k] : search->step->highest_peak;
}

static bool can_raise(const struct search *search, size_t w)
{
    return search->step->counted_peaks >> w & 1 && search->caps[w] < search->step->highest_peak;
}

/* Counts through the cells from the lowest caps up, the last axis fastest. */
static void scan_grid(struct search *search)
{
    size_t axis_count = search->prospect->grid->axis_count;
    try_caps(search);
    for (size_t w = axis_count; w-- > 0;) {
        if (can_raise(search, w)) {
            search->caps[w] = cap_after(search, w, search->caps[w]);
            if (higher_caps_may_win(search, w)) {
                try_caps(search);
                w = axis_count;
                continue;
            }
        }
        search->caps[w] = search->lowest_caps[w];
    }
}

static bool try_cap(void *context, double cap, double *cost)
{
    struct search *search = context;
    search->caps[search->refined_axis] = cap;
    *cost = try_caps(search);
    return true;
}

static void refine(struct search *search, size_t w)
{
    struct peak_axis axis = search->prospect->grid->axes[w];
    double best = search->best.caps[w];
    size_t k = peak_axis_find(axis, best) + (best > axis.caps[axis.count - 1]);
    struct range around = {greater_of(k ? axis.caps[k - 1] : 0, search->lowest_caps[w]),
                           cap_after(search, w, best)};
    memcpy(search->caps, search->best.caps, sizeof search->caps);
    search->caps[w] = around.low;
    search->refined_axis = w;
    if (can_raise(search, w) && higher_caps_may_win(search, w))
        golden_section(around, STEPS_BETWEEN_CAPS, try_cap, search);
}

bool mode_decide(const struct mode_prospect *prospect, const struct mode_step *step,
                 const struct mode_state *state, struct moves *moves,
                 struct mode_decision *decision, struct error *error)
{
    struct search search = {prospect, step, state, moves, .best.move.cost = INFINITY};
    for (size_t w = 0; w < prospect->grid->axis_count; w++) {
        struct peak_axis axis = prospect->grid->axes[w];
        double peak = step->starts_period ? 0 : state->peaks[w];
        double cap = axis.caps[prospect->interpolates ? 0 : peak_axis_find(axis, peak)];
        search.caps[w] = search.lowest_caps[w] = peak > cap * (1 + 1e-9) ? peak : cap;
    }
    scan_grid(&search);
    for (size_t w = 0; prospect->interpolates && w < prospect->grid->axis_count; w++)
        refine(&search, w);
    *decision = search.best;
    return moves_check(moves, error) &&
           (decision->move.cost < INFINITY || fail(error, "found no decision; check the units"));
}
