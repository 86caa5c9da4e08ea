#include "solve/recursion/convolution.h"

#include "solve/recursion/best_move.h"
#include "solve/recursion/lower_envelope.h"

/* The future from one of its pieces on, between two levels, over which it is convex. */
struct convex_part {
    const struct piecewise *future;
    size_t first_piece;
    struct range levels;
};

/* The incoming levels from which the option can end within the part. */
static struct range reach(const struct moves *moves, const struct move_option *option,
                          struct range levels, struct range incoming)
{
    double low = (levels.low - option->moves.high - moves->inflow) / moves->retention;
    double high = (levels.high - option->moves.low - moves->inflow) / moves->retention;
    double slack = 1e3 * (range_resolution(incoming) + range_resolution(option->moves));
    return (struct range){low <= incoming.low + slack ? incoming.low : low,
                          high >= incoming.high - slack ? incoming.high : high};
}

/* The lowest incoming level makes the highest move and ends lowest. Each further unit of it then
 * either lowers the move or raises the outgoing level, whichever is cheaper. The result's domain
 * is set. */
static bool merge_slopes(const struct moves *moves, const struct move_option *option,
                         struct convex_part part, struct piecewise *result, struct error *error)
{
    const struct move_segment *segments = moves->segments + option->first;
    const struct piece *pieces = part.future->pieces;
    size_t piece = part.first_piece, segment = option->count;
    double retention = moves->retention, stretch = 1 / retention, level = part.levels.low;
    double x = (level - option->moves.high - moves->inflow) * stretch;
    double value = option->cost + piece_at(pieces[piece], level) + moves->level_cost * level;
    for (size_t k = 0; k < option->count; k++)
        value += segments[k].width * segments[k].slope;
    for (bool can_keep = true; segment > 0 || can_keep;) {
        double slope = can_keep ? pieces[piece].slope + moves->level_cost : INFINITY, width;
        if (segment > 0 && -segments[segment - 1].slope <= slope) {
            slope = -segments[--segment].slope;
            width = segments[segment].width;
        } else {
            double end = piecewise_end(part.future, piece++);
            can_keep = end < part.levels.high;
            width = (can_keep ? end : part.levels.high) - level;
            level = end;
        }
        if (!piecewise_extend(result, (struct piece){x, value, slope * retention},
                              x + width * stretch, error))
            return false;
        x += width * stretch;
        value += slope * width;
    }
    return true;
}

bool convolve_convex(const struct moves *moves, const struct piecewise *future,
                     struct range incoming, struct value_function *result, struct error *error)
{
    struct range levels = range_overlap(moves->options->levels, future->domain);
    struct piecewise zero = {levels, 1, 1, &(struct piece){levels.low, 0, 0}};
    future = future->count ? future : &zero;
    struct convex_part whole = {future, piecewise_find(future, levels.low), levels};
    struct range reached = reach(moves, moves->options, levels, incoming);
    piecewise_restart(&result->lower, incoming);
    if (reached.low == incoming.low && reached.high == incoming.high &&
        !merge_slopes(moves, moves->options, whole, &result->lower, error))
        return false;
    result->shortfall = 0;
    result->solvable = result->lower.count > 0;
    return true;
}

static size_t end_of_convex_part(const struct piecewise *future, size_t first)
{
    size_t end = first + 1;
    while (end < future->count && future->pieces[end].slope >= future->pieces[end - 1].slope &&
           !piecewise_jumps(future, end))
        end++;
    return end;
}

/* With a convex cost of moving, a higher incoming level never ends lower. So each part of the
 * future takes over from those before it at most once. */
static bool convolve_option(const struct moves *moves, const struct move_option *option,
                            const struct piecewise *future, struct convolution_room *room,
                            struct error *error)
{
    struct range levels = range_overlap(option->levels, future->domain);
    room->option.count = 0;
    if (levels.low > levels.high)
        return true;
    struct convex_part part = {future, piecewise_find(future, levels.low), levels};
    do {
        size_t end = end_of_convex_part(future, part.first_piece);
        part.levels.high = lesser_of(piecewise_end(future, end - 1), levels.high);
        piecewise_restart(&room->part, reach(moves, option, part.levels, future->domain));
        if (room->part.domain.low < room->part.domain.high &&
            !(merge_slopes(moves, option, part, &room->part, error) &&
              lower_envelope_onwards(&room->option, &room->part, error)))
            return false;
        part.first_piece = end;
        part.levels.low = part.levels.high;
    } while (part.levels.low < levels.high);
    return true;
}

bool convolve(const struct moves *moves, const struct piecewise *future,
              struct convolution_room *room, struct piecewise *result, struct error *error)
{
    struct range domain = future->domain;
    piecewise_restart(result, domain);
    if (domain.low == domain.high || moves->retention < 1e-9) {
        struct best_move best = best_move(moves, &(struct weighted){future, 1}, 1, domain.low);
        return piecewise_append(result, (struct piece){domain.low, best.cost, 0}, error);
    }
    for (size_t i = 0; i < moves->option_count; i++)
        if (!convolve_option(moves, &moves->options[i], future, room, error) ||
            !lower_envelope(result, &room->option, 0, &room->part, error))
            return false;
    return true;
}

void convolution_room_free(struct convolution_room *room)
{
    piecewise_free(&room->part);
    piecewise_free(&room->option);
}
