#include "solve/recursion/convolution.h"

/* The lowest incoming level makes the highest move and ends lowest. Each further unit of it then
 * either lowers the move or raises the outgoing level, whichever is cheaper. */
bool convolve(const struct moves *moves, const struct piecewise *future, struct range incoming,
              struct value_function *result, struct error *error)
{
    const struct move_option *option = moves->options;
    const struct move_segment *segments = moves->segments + option->first;
    struct range levels = {fmax(option->levels.low, future->domain.low),
                           fmin(option->levels.high, future->domain.high)};
    struct piecewise zero = {levels, 1, 1, &(struct piece){levels.low, 0, 0}};
    future = future->count ? future : &zero;
    size_t piece = 0, segment = option->count;
    while (piece + 1 < future->count && future->pieces[piece + 1].x <= levels.low)
        piece++;
    double retention = moves->retention, stretch = 1 / retention, level = levels.low;
    double x = (level - option->moves.high - moves->inflow) * stretch;
    double value =
        option->cost + piece_at(future->pieces[piece], level) + moves->level_cost * level;
    for (size_t k = 0; k < option->count; k++)
        value += segments[k].width * segments[k].slope;

    double last_x = (levels.high - option->moves.low - moves->inflow) * stretch;
    double slack = 1e3 * (range_resolution(incoming) + range_resolution(option->moves));
    piecewise_restart(&result->lower, incoming);
    result->shortfall = 0;
    result->solvable = x <= incoming.low + slack && last_x >= incoming.high - slack;
    for (bool can_keep = true; result->solvable && (segment > 0 || can_keep);) {
        double slope = can_keep ? future->pieces[piece].slope + moves->level_cost : INFINITY, width;
        if (segment > 0 && -segments[segment - 1].slope <= slope) {
            slope = -segments[--segment].slope;
            width = segments[segment].width;
        } else {
            double end = piecewise_end(future, piece++);
            can_keep = end < levels.high;
            width = (can_keep ? end : levels.high) - level;
            level = end;
        }
        if (!piecewise_extend(&result->lower, (struct piece){x, value, slope * retention},
                              x + width * stretch, error))
            return false;
        x += width * stretch;
        value += slope * width;
    }
    result->solvable &= result->lower.count > 0;
    return true;
}
