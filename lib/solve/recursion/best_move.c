/* The best move ends on a kink of its own cost or of the future, so this walks along both. */
#include "solve/recursion/best_move.h"

struct blend {
    const struct weighted *futures;
    size_t count;
    size_t pieces[MAX_BLENDED_FUTURES];
};

/* The blend as a line from `level` on; lowers *end to where that stops. Levels only rise. */
static struct piece blend_at(struct blend *blend, double level, double *end)
{
    struct piece sum = {level, 0, 0};
    for (size_t i = 0; i < blend->count; i++) {
        const struct piecewise *function = blend->futures[i].function;
        size_t k = blend->pieces[i];
        while (k + 1 < function->count && function->pieces[k + 1].x <= level)
            k++;
        blend->pieces[i] = k;
        sum.value += blend->futures[i].weight * piece_at(function->pieces[k], level);
        sum.slope += blend->futures[i].weight * function->pieces[k].slope;
        if (k + 1 < function->count)
            *end = lesser_of(*end, function->pieces[k + 1].x);
    }
    return sum;
}

/* The slopes of the option's cost on either side of a move. */
static struct range slopes_around(const struct moves *moves, const struct move_option *option,
                                  double move, double noise)
{
    struct range slopes = {-INFINITY, INFINITY};
    double start = option->moves.low;
    for (size_t k = option->first; k < option->first + option->count; k++) {
        if (start < move - noise)
            slopes.low = moves->segments[k].slope;
        start += moves->segments[k].width;
        if (start > move + noise)
            return (struct range){slopes.low, moves->segments[k].slope};
    }
    return slopes;
}

static void consider(struct best_move *best, struct piece total, double level, double future_slope)
{
    struct best_move move = {
        .cost = piece_at(total, level), .level = level, .level_value = -future_slope};
    if (move.cost < INFINITY && move_is_better(move, *best))
        *best = move;
}

/* Sets the cost, the level, and the level's value to the future. */
static struct best_move walk_option(const struct moves *moves, const struct move_option *option,
                                    struct blend *blend, double idle, struct range levels)
{
    const struct move_segment *segments = moves->segments + option->first;
    struct best_move best = {.cost = INFINITY};
    struct piece cost = {idle + option->moves.low, option->cost, 0};
    size_t k = 0;
    double end = levels.low;
    do {
        double level = end;
        for (; k < option->count && cost.x + segments[k].width <= level; k++) {
            cost.x += segments[k].width;
            cost.value += segments[k].width * segments[k].slope;
        }
        cost.slope = k < option->count ? segments[k].slope : 0;
        end = k < option->count ? lesser_of(cost.x + segments[k].width, levels.high) : levels.high;
        struct piece future = blend_at(blend, level, &end);
        future.value += moves->level_cost * level;
        future.slope += moves->level_cost;
        struct piece total = {level, future.value + piece_at(cost, level),
                              future.slope + cost.slope};
        consider(&best, total, level, future.slope);
        consider(&best, total, end, future.slope);
    } while (end < levels.high);
    return best;
}

struct best_move best_move(const struct moves *moves, const struct weighted *futures,
                           size_t future_count, double level)
{
    struct range domain = futures->function->domain;
    double idle = moves->retention * level + moves->inflow, noise = 1e3 * range_resolution(domain);
    struct best_move best = {.cost = INFINITY};
    struct blend blend;
    blend.futures = futures;
    blend.count = future_count;
    for (const struct move_option *option = moves->options;
         option < moves->options + moves->option_count; option++) {
        struct range allowed = range_overlap(option->levels, domain);
        struct range levels = range_overlap(
            allowed, (struct range){idle + option->moves.low, idle + option->moves.high});
        if (levels.low > levels.high + noise || allowed.low > allowed.high)
            continue;
        levels.low = lesser_of(levels.low, allowed.high);
        levels.high = greater_of(levels.high, levels.low);
        for (size_t i = 0; i < future_count; i++)
            blend.pieces[i] = piecewise_find(futures[i].function, levels.low);
        struct best_move move = walk_option(moves, option, &blend, idle, levels);
        if (!move_is_better(move, best))
            continue;
        best = move;
        best.tag = option->tag;
        best.move = move.level - idle;
        /* On a kink of the future, the value is what the last unit of the move cost. */
        struct range slopes = slopes_around(moves, option, best.move, noise);
        best.level_value = lesser_of(greater_of(best.level_value, slopes.low), slopes.high);
    }
    return best;
}
