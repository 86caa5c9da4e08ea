#include "solve/recursion/sampled.h"

#include "common/memory.h"

bool sample_line(struct piecewise *function, struct range domain, size_t level_count,
                 struct piece line, struct error *error)
{
    if (!RESERVE(&function->pieces, &function->capacity, level_count, error))
        return false;
    function->domain = domain;
    function->count = level_count;
    double spacing = (domain.high - domain.low) / (double)(level_count - 1);
    for (size_t i = 0; i + 1 < level_count; i++)
        function->pieces[i] = piece_from(line, domain.low + (double)i * spacing);
    function->pieces[level_count - 1] = piece_from(line, domain.high);
    return true;
}

/* Incoming level i would stay at first_idle + i x idle_spacing without a move. */
struct sampling {
    const struct piece *future;
    struct piece *result;
    int last;
    bool only_shifts;
    double low, per_level, level_cost;
    double first_idle, idle_spacing, per_idle;
};

/* The first and last incoming level that would stay within these; last < first if none would. */
struct span {
    int first, last;
};

static inline struct span idling_within(const struct sampling *sampling, double low, double high)
{
    double from_top = sampling->last - (low - sampling->first_idle) * sampling->per_idle + 1e-9;
    double from_bottom = (high - sampling->first_idle) * sampling->per_idle + 1e-9;
    if (from_top < 0 || from_bottom < 0)
        return (struct span){0, -1};
    return (struct span){sampling->last - (int)lesser_of(from_top, sampling->last),
                         (int)lesser_of(from_bottom, sampling->last)};
}

static inline int piece_of(const struct sampling *sampling, double level)
{
    return (int)((level - sampling->low) * sampling->per_level);
}

/* Without loss, every level ends at the same place within a piece of the future. */
static void try_shift(const struct sampling *sampling, struct span span, double move, double cost)
{
    double level = sampling->first_idle + move + span.first * sampling->idle_spacing;
    int piece = piece_of(sampling, level), highest = sampling->last - (span.last - span.first);
    const struct piece *future = &sampling->future[piece < highest ? piece : highest];
    double within = level - future->x;
    struct piece *result = &sampling->result[span.first];
    for (int i = 0; i <= span.last - span.first; i++)
        result[i].value =
            lesser_of(result[i].value, cost + future[i].value + future[i].slope * within);
}

static void try_move(const struct sampling *sampling, struct range levels, double move, double cost)
{
    struct span span = idling_within(sampling, levels.low - move, levels.high - move);
    if (sampling->only_shifts && span.first <= span.last) {
        try_shift(sampling, span, move, cost);
        return;
    }
    const struct sampling at = *sampling;
    for (int i = span.first; i <= span.last; i++) {
        double level = at.first_idle + move + i * at.idle_spacing;
        double total =
            cost + piece_at(at.future[piece_of(&at, level)], level) + at.level_cost * level;
        at.result[i].value = lesser_of(at.result[i].value, total);
    }
}

/* Ends at `level` by any move of a segment. `cost` is that of the move, from its lowest on. */
static void try_level(const struct sampling *sampling, double level, struct piece cost,
                      double width)
{
    struct span span = idling_within(sampling, level - cost.x - width, level - cost.x);
    double first = piece_at(sampling->future[piece_of(sampling, level)], level) +
                   sampling->level_cost * level + piece_at(cost, level - sampling->first_idle);
    double fall = cost.slope * sampling->idle_spacing;
    struct piece *result = sampling->result;
    for (int i = span.first; i <= span.last; i++)
        result[i].value = lesser_of(result[i].value, first - i * fall);
}

/* A move inside a segment is best only if it ends where the segment's cost plus the future has a
 * local minimum. */
static void try_segment(const struct sampling *sampling, struct range levels, struct piece cost,
                        double width)
{
    const struct piece *future = sampling->future;
    double break_even = -cost.slope - sampling->level_cost;
    int first = piece_of(sampling, levels.low), last = piece_of(sampling, levels.high);
    bool falls = true;
    for (int k = first; k <= last; k++) {
        bool fell = falls;
        falls = future[k].slope < break_even;
        if (fell && !falls)
            try_level(sampling, greater_of(future[k].x, levels.low), cost, width);
    }
    if (falls)
        try_level(sampling, levels.high, cost, width);
}

bool sampled_convolve(const struct moves *moves, const struct piecewise *future,
                      struct piecewise *result, struct error *error)
{
    struct range domain = future->domain;
    if (!piecewise_copy(result, future, INFINITY, error))
        return false;
    double spacing = future->pieces[1].x - domain.low;
    double idle_spacing = greater_of(moves->retention, 1e-9) * spacing;
    struct sampling sampling = {.future = future->pieces,
                                .result = result->pieces,
                                .last = (int)future->count - 1,
                                .only_shifts = moves->retention == 1 && moves->level_cost == 0,
                                .low = domain.low,
                                .per_level = 1 / spacing,
                                .level_cost = moves->level_cost,
                                .first_idle = moves->retention * domain.low + moves->inflow,
                                .idle_spacing = idle_spacing,
                                .per_idle = 1 / idle_spacing};
    for (size_t i = 0; i < moves->option_count; i++) {
        const struct move_option *option = &moves->options[i];
        struct range levels = range_overlap(option->levels, domain);
        struct piece cost = {option->moves.low, option->cost, 0};
        if (levels.low > levels.high)
            continue;
        try_move(&sampling, levels, cost.x, cost.value);
        for (size_t k = option->first; k < option->first + option->count; k++) {
            cost.slope = moves->segments[k].slope;
            try_segment(&sampling, levels, cost, moves->segments[k].width);
            cost = piece_from(cost, cost.x + moves->segments[k].width);
            try_move(&sampling, levels, cost.x, cost.value);
        }
    }
    return true;
}

bool sampled_envelope(struct piecewise *function, const struct piecewise *other, double offset,
                      struct error *error)
{
    if (!function->count)
        return piecewise_copy(function, other, offset, error);
    for (size_t i = 0; i < other->count; i++)
        function->pieces[i].value =
            lesser_of(function->pieces[i].value, other->pieces[i].value + offset);
    return true;
}

bool sampled_expectation(struct value_list list, const double *weights, struct piecewise *result,
                         struct error *error)
{
    const struct piecewise *first = value_list_at(list, 0);
    size_t count = first->count;
    if (!sample_line(result, first->domain, count, (struct piece){0}, error))
        return false;
    struct piece *sum = result->pieces;
    for (size_t j = 0; j < list.count; j++) {
        const struct piece *pieces = value_list_at(list, j)->pieces;
        double weight = weights[j];
        for (size_t i = 0; weight > 0 && i < count; i++)
            sum[i].value += weight * pieces[i].value;
    }
    double per_level = 1 / (sum[1].x - sum[0].x);
    for (size_t i = 1; i < count; i++)
        sum[i].slope = sum[i - 1].slope = (sum[i].value - sum[i - 1].value) * per_level;
    return true;
}
