#include "series/statistics/ranking.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 128, FEW_ITEMS = 24 };

static bool precedes(const struct ranked *a, const struct ranked *b)
{
    if (a->value != b->value)
        return a->value < b->value;
    return a->lot != b->lot ? a->lot < b->lot : a->sample < b->sample;
}

static int compare(const void *a, const void *b)
{
    return precedes(b, a) - precedes(a, b);
}

static void insertion_sort(struct ranked *items, size_t count)
{
    for (size_t next = 1; next < count; next++) {
        struct ranked item = items[next];
        size_t at = next;
        for (; at > 0 && precedes(&item, &items[at - 1]); at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static bool is_sorted(const struct ranked *items, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (precedes(&items[i], &items[i - 1]))
            return false;
    return true;
}

/* Deals the items into buckets of equal width, and sorts the crowded ones. */
static void sort_roughly(struct ranked *items, size_t count, struct ranked *spare)
{
    double low = items[0].value, high = low;
    for (size_t i = 1; i < count; i++) {
        low = items[i].value < low ? items[i].value : low;
        high = items[i].value > high ? items[i].value : high;
    }
    double per_unit = (BUCKETS - 1) / (high - low);
    size_t starts[BUCKETS + 1] = {0};
    if (isnormal(per_unit)) {
        for (size_t i = 0; i < count; i++)
            starts[1 + (int)((items[i].value - low) * per_unit)]++;
        for (size_t bucket = 0; bucket < BUCKETS; bucket++)
            starts[bucket + 1] += starts[bucket];
        for (size_t i = 0; i < count; i++)
            spare[starts[(int)((items[i].value - low) * per_unit)]++] = items[i];
        memcpy(items, spare, count * sizeof *items);
    } else {
        starts[0] = count;
    }
    /* Each start has moved to its bucket's end. */
    for (size_t bucket = 0, first = 0; first < count; first = starts[bucket++]) {
        size_t size = starts[bucket] - first;
        if (size > FEW_ITEMS && !is_sorted(items + first, size))
            qsort(items + first, size, sizeof *items, compare);
    }
}

/* A replay sorts a few hundred items 100,000 times, where qsort alone takes five times as long. */
void ranking_sort(struct ranked *items, size_t count, struct ranked *spare)
{
    if (count > FEW_ITEMS)
        sort_roughly(items, count, spare);
    insertion_sort(items, count);
}

static size_t count_below(const struct ranked *items, size_t count, double value)
{
    size_t low = 0;
    for (size_t left = count; left > 1; left -= left / 2)
        low += items[low + left / 2].value < value ? left / 2 : 0;
    return low + (items[low].value < value);
}

size_t ranking_draw_nearest(const struct ranked *items, size_t count, double value,
                            struct random *random)
{
    size_t below = count_below(items, count, value);
    if (below == count)
        return below - 1;
    if (items[below].value > value)
        return below > 0 ? below - random_below(random, 2) : 0;
    size_t equal = count_below(items, count, nextafter(value, INFINITY)) - below;
    return below + random_below(random, equal);
}

/* The ranks are mirrored at both ends, so that the extremes are drawn as often as the rest. */
size_t ranking_draw_neighbour(const struct ranked *items, size_t count, size_t reach, double value,
                              struct random *random)
{
    size_t period = 2 * count, rank = ranking_draw_nearest(items, count, value, random);
    rank = (rank + period - reach + random_below(random, 2 * reach + 1)) % period;
    return items[rank < count ? rank : period - 1 - rank].sample;
}
