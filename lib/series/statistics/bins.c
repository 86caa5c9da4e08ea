#include "series/statistics/bins.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

bool bins_allocate(struct bins *bins, size_t sample_count, struct error *error)
{
    *bins = (struct bins){.sample_count = sample_count,
                          .count = 1,
                          .of_sample = allocate(sample_count, sizeof *bins->of_sample, error),
                          .ranking = allocate(2 * sample_count, sizeof *bins->ranking, error)};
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

/* Gives the sorted members of one old bin their new ones. */
static void deal(struct bins *bins, const struct ranked *members, size_t count, size_t parts,
                 const double *ends)
{
    for (size_t part = 0, opened_at = 0, end = 0; part < parts; part++) {
        size_t first = end;
        end = ends ? (size_t)(ends[part] * (double)count + 0.5) : (part + 1) * count / parts;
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

void bins_split(struct bins *bins, const double *values, size_t parts, const double *ends,
                struct random *random)
{
    size_t starts[MAX_NODES + 1] = {0}, old_count = bins->count;
    for (size_t sample = 0; sample < bins->sample_count; sample++)
        starts[bins->of_sample[sample] + 1]++;
    for (size_t bin = 0; bin < old_count; bin++)
        starts[bin + 1] += starts[bin];
    for (size_t sample = 0; sample < bins->sample_count; sample++)
        bins->ranking[starts[bins->of_sample[sample]]++] = (struct ranked){
            values[sample], random ? (uint32_t)random_bits(random) : 0, (uint32_t)sample};
    /* Each start has moved to its bin's end. */
    bins->count = 0;
    for (size_t bin = 0, first = 0; bin < old_count; first = starts[bin++]) {
        struct ranked *members = bins->ranking + first;
        ranking_sort(members, starts[bin] - first, bins->ranking + bins->sample_count);
        deal(bins, members, starts[bin] - first, parts, ends);
    }
}

/* Summed as distances from a member, which leaves equal values exactly as they are. */
void bins_means(const struct bins *bins, const double *values, double *means)
{
    struct {
        double first, distances, size;
    } sums[MAX_NODES];
    memset(sums, 0, bins->count * sizeof *sums);
    for (size_t sample = bins->sample_count; sample-- > 0;)
        sums[bins->of_sample[sample]].first = values[sample];
    for (size_t sample = 0; sample < bins->sample_count; sample++) {
        size_t bin = bins->of_sample[sample];
        sums[bin].distances += values[sample] - sums[bin].first;
        sums[bin].size++;
    }
    for (size_t bin = 0; bin < bins->count; bin++)
        means[bin] = sums[bin].first + sums[bin].distances / sums[bin].size;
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
