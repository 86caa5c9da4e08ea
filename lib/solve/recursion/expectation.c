/* The nodes' kinks are merged once, and each weighted sum is then a walk along them. */
#include "solve/recursion/expectation.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

static void merge_runs(const struct kink *from, size_t start, size_t middle, size_t end,
                       struct kink *to)
{
    size_t left = start, right = middle, out = start;
    while (left < middle && right < end) {
        size_t take_right = from[right].x < from[left].x;
        to[out++] = from[left + take_right * (right - left)];
        right += take_right;
        left += 1 - take_right;
    }
    while (left < middle)
        to[out++] = from[left++];
    while (right < end)
        to[out++] = from[right++];
}

static void swap_buffers(struct kinks *kinks)
{
    struct kinks before = *kinks;
    kinks->items = before.spare;
    kinks->capacity = before.spare_capacity;
    kinks->spare = before.items;
    kinks->spare_capacity = before.capacity;
}

bool kinks_merge(struct kinks *kinks, struct value_list list, bool may_jump, struct error *error)
{
    size_t run_start[MAX_NODES + 1], count = list.count;
    run_start[0] = 0;
    for (size_t j = 0; j < count; j++)
        run_start[j + 1] = run_start[j] + value_list_at(list, j)->count - 1;
    kinks->list = list;
    kinks->has_jumps = false;
    kinks->count = run_start[count];
    if (!RESERVE(&kinks->items, &kinks->capacity, kinks->count + 1, error) ||
        !RESERVE(&kinks->spare, &kinks->spare_capacity, kinks->count + 1, error))
        return false;
    for (size_t j = 0; j < count; j++) {
        const struct piece *pieces = value_list_at(list, j)->pieces;
        for (size_t k = 1; k < value_list_at(list, j)->count; k++)
            kinks->items[run_start[j] + k - 1] =
                (struct kink){pieces[k].x, pieces[k].slope - pieces[k - 1].slope, j};
        for (size_t k = 1; may_jump && k < value_list_at(list, j)->count; k++)
            kinks->has_jumps |= piecewise_jumps(value_list_at(list, j), k);
    }
    for (size_t span = 1; span < count; span *= 2) {
        for (size_t j = 0; j < count; j += 2 * span) {
            size_t middle = j + span < count ? j + span : count;
            size_t end = j + 2 * span < count ? j + 2 * span : count;
            merge_runs(kinks->items, run_start[j], run_start[middle], run_start[end], kinks->spare);
        }
        swap_buffers(kinks);
    }
    kinks->items[kinks->count] = (struct kink){value_list_at(list, 0)->domain.high, 0, 0};
    return true;
}

void kinks_free(struct kinks *kinks)
{
    free(kinks->items);
    free(kinks->spare);
    *kinks = (struct kinks){0};
}

/* The weighted sum, piece by piece from the left. */
struct walk {
    const struct kink *next, *end; /* the last kink marks the end of the domain */
    const double *weights;
    struct piece piece; /* holds up to next->x */
};

static bool step(struct walk *walk)
{
    const struct kink *kink = walk->next;
    if (kink == walk->end)
        return false;
    walk->piece.value += walk->piece.slope * (kink->x - walk->piece.x);
    walk->piece.slope += walk->weights[kink->function] * kink->rise;
    walk->piece.x = kink->x;
    walk->next++;
    return true;
}

/* The furthest piece that meets `cut` before the sum passes `ceiling`. Leaves the walk on it;
 * that is the last piece if nothing else is needed. */
static void find_next_cut(struct walk *walk, struct piece cut, struct piece ceiling)
{
    struct walk at = *walk;
    while (piece_at(at.piece, at.next->x) <= piece_at(ceiling, at.next->x) ||
           at.piece.slope <= cut.slope)
        if (!step(&at)) {
            *walk = at;
            return;
        }
    double room = piece_at(ceiling, at.piece.x) - at.piece.value;
    double limit_x = at.piece.x + (room > 0 ? room / (at.piece.slope - ceiling.slope) : 0);
    double limit_value = piece_at(cut, limit_x);
    for (struct walk ahead = at; step(&ahead) && piece_at(ahead.piece, limit_x) >= limit_value;)
        at = ahead;
    *walk = at;
}

/* Where a later piece of the sum overtakes `cut`, which holds from `start`. */
static double overtaking(struct piece cut, double start, struct piece later)
{
    double x = later.x - (later.value - piece_at(cut, later.x)) / (later.slope - cut.slope);
    return x < start ? start : x > later.x ? later.x : x;
}

bool thin_expectation(const struct kinks *kinks, const double *weights, struct thinning thinning,
                      struct piecewise *result, double *shortfall, struct error *error)
{
    struct range domain = value_list_at(kinks->list, 0)->domain;
    struct walk walk = {kinks->items, kinks->items + kinks->count, weights, {.x = domain.low}};
    double last_slope = 0;
    for (size_t j = 0; j < kinks->list.count; j++) {
        const struct piecewise *function = value_list_at(kinks->list, j);
        walk.piece.value += weights[j] * function->pieces[0].value;
        walk.piece.slope += weights[j] * function->pieces[0].slope;
        last_slope += weights[j] * function->pieces[function->count - 1].slope;
    }
    if (kinks->count <= KINKS_KEPT_WHOLE)
        thinning = (struct thinning){.share = 0};
    *shortfall = tolerance_for(thinning.tolerance, last_slope - walk.piece.slope, domain);
    /* Kinks that coincide but for rounding make no cut of their own. */
    double noise = (last_slope - walk.piece.slope) * range_resolution(domain);
    piecewise_restart(result, domain);
    double end = domain.low;
    for (;;) {
        double start = end;
        struct piece cut = walk.piece;
        double allowed = *shortfall + noise + thinning.share * (cut.value - thinning.floor);
        find_next_cut(&walk, cut,
                      (struct piece){cut.x, cut.value + allowed, cut.slope * (1 + thinning.share)});
        bool is_last = !(walk.piece.slope > cut.slope);
        end = is_last ? domain.high : overtaking(cut, start, walk.piece);
        if (!piecewise_extend(result, (struct piece){start, piece_at(cut, start), cut.slope}, end,
                              error))
            return false;
        if (is_last)
            return true;
    }
}
