#include "bins.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

struct ranked_sample {
    double value;
    uint32_t bin, lot, sample;
};

bool bins_allocate(struct bins *bins, size_t sample_count, struct error *error)
{
    *bins = (struct bins){.sample_count = sample_count,
                          .count = 1,
                          .of_sample = allocate(sample_count, sizeof *bins->of_sample, error),
                          .ranking = allocate(sample_count, sizeof *bins->ranking, error)};
    return bins->of_sample && bins->ranking;
}

void bins_free(struct bins *bins)
{
    free(bins->of_sample);
    free(bins->ranking);
    *bins = (struct bins){0};
}

void bins_join_all(struct bins *bins)
{
    memset(bins->of_sample, 0, bins->sample_count * sizeof *bins->of_sample);
    bins->count = 1;
}

static int compare_ranks(const void *left, const void *right)
{
    const struct ranked_sample *a = left, *b = right;
    if (a->bin != b->bin)
        return a->bin < b->bin ? -1 : 1;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    if (a->lot != b->lot)
        return a->lot < b->lot ? -1 : 1;
    return (a->sample > b->sample) - (a->sample < b->sample);
}

/* Gives the sorted members of one old bin their new ones. */
static void deal(struct bins *bins, const struct ranked_sample *members, size_t count, size_t parts)
{
    size_t opened_at = 0;
    for (size_t part = 0; part < parts; part++) {
        size_t first = part * count / parts, end = (part + 1) * count / parts;
        if (first == end)
            continue;
        if (first == 0 || members[end - 1].value != members[opened_at].value) {
            opened_at = first;
            bins->count++;
        }
        for (size_t i = first; i < end; i++)
            bins->of_sample[members[i].sample] = bins->count - 1;
    }
}

void bins_split(struct bins *bins, const double *values, size_t parts, struct random *random)
{
    struct ranked_sample *ranking = bins->ranking;
    for (size_t sample = 0; sample < bins->sample_count; sample++)
        ranking[sample] = (struct ranked_sample){.value = values[sample],
                                                 .bin = (uint32_t)bins->of_sample[sample],
                                                 .lot = (uint32_t)random_bits(random),
                                                 .sample = (uint32_t)sample};
    qsort(ranking, bins->sample_count, sizeof *ranking, compare_ranks);
    bins->count = 0;
    for (size_t first = 0, end = 0; first < bins->sample_count; first = end) {
        while (end < bins->sample_count && ranking[end].bin == ranking[first].bin)
            end++;
        deal(bins, ranking + first, end - first, parts);
    }
}

void bins_means(const struct bins *bins, const double *values, double *means)
{
    double sizes[MAX_NODES] = {0};
    memset(means, 0, bins->count * sizeof *means);
    /* A running mean leaves equal values exactly as they are. */
    for (size_t sample = 0; sample < bins->sample_count; sample++) {
        size_t bin = bins->of_sample[sample];
        means[bin] += (values[sample] - means[bin]) / ++sizes[bin];
    }
}

void bins_transitions(const struct bins *from, const struct bins *to, double *shares)
{
    double sizes[MAX_NODES] = {0};
    memset(shares, 0, from->count * to->count * sizeof *shares);
    for (size_t sample = 0; sample < from->sample_count; sample++) {
        sizes[from->of_sample[sample]]++;
        shares[from->of_sample[sample] * to->count + to->of_sample[sample]]++;
    }
    for (size_t origin = 0; origin < from->count; origin++)
        for (size_t bin = 0; bin < to->count; bin++)
            shares[origin * to->count + bin] /= sizes[origin];
}
