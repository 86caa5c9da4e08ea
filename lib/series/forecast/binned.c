#include "series/forecast/binned.h"

#include "common/memory.h"
#include "series/statistics/bins.h"

#include <stdlib.h>

/* The share of the samples at which each class and bin ends. They narrow towards a high net load,
 * where peaks are set and load is shed. */
static const double CLASS_ENDS[OUTLOOK_CLASSES] = {0.19, 0.38, 0.55, 0.7, 0.825, 0.92, 0.98, 1};
static const double BIN_ENDS[BINS_PER_CLASS] = {0.59, 0.91, 1};

static void describe_all(struct bins *bins, const double *net_load_mw, const double *pv_mw,
                         bool tracked, struct binned_step *step)
{
    bins_join_all(bins);
    bins_means(bins, net_load_mw, &step->band.mean_mw);
    bins_means(bins, pv_mw, &step->mean_pv_mw);
    if (!tracked)
        return;
    bins_split(bins, net_load_mw, 1, NULL, NULL);
    step->band.p10_mw = bins->ranking[BINNED_SAMPLES / 10].value;
    step->band.p90_mw = bins->ranking[BINNED_SAMPLES - 1 - BINNED_SAMPLES / 10].value;
}

/* `classes` has each sample's class, and is moved on from the step before to this one. */
static void sort_into_classes(struct bins *bins, const double *outlook_mw, uint16_t *classes,
                              struct binned_step *step)
{
    bins_split(bins, outlook_mw, OUTLOOK_CLASSES, CLASS_ENDS, NULL);
    bins_means(bins, outlook_mw, step->outlook_mw);
    step->class_count = (uint16_t)bins->count;
    for (size_t sample = 0; sample < BINNED_SAMPLES; sample++) {
        step->moves[classes[sample]][bins->of_sample[sample]]++;
        classes[sample] = (uint16_t)bins->of_sample[sample];
    }
}

static void sort_into_bins(struct bins *bins, const double *net_load_mw, const double *pv_mw,
                           const uint16_t *classes, struct binned_step *step)
{
    bins_split(bins, net_load_mw, BINS_PER_CLASS, BIN_ENDS, NULL);
    bins_means(bins, net_load_mw, step->net_load_mw);
    bins_means(bins, pv_mw, step->pv_mw);
    step->bin_count = (uint16_t)bins->count;
    for (size_t sample = 0; sample < BINNED_SAMPLES; sample++) {
        step->class_of_bin[bins->of_sample[sample]] = classes[sample];
        step->bin_size[bins->of_sample[sample]]++;
    }
}

bool binned_draw(const struct binned_request *request, struct binned_scenarios *binned,
                 struct error *error)
{
    struct net_load_scenarios scenarios = {request->step_count, .sample_count = BINNED_SAMPLES};
    struct bins bins = {0};
    uint16_t classes[BINNED_SAMPLES] = {0};
    binned->steps = allocate(request->step_count, sizeof *binned->steps, error);
    bool drawn = binned->steps && bins_allocate(&bins, BINNED_SAMPLES, error) &&
                 net_load_draw(&request->known, request->seed, &scenarios, &binned->tracker, error);
    for (size_t step = 0; drawn && step < request->step_count; step++) {
        size_t row = step * BINNED_SAMPLES;
        const double *net_load_mw = scenarios.net_load_mw + row, *pv_mw = scenarios.pv_mw + row;
        describe_all(&bins, net_load_mw, pv_mw, step < request->tracked_count,
                     &binned->steps[step]);
        sort_into_classes(&bins, scenarios.outlook_mw + row, classes, &binned->steps[step]);
        sort_into_bins(&bins, net_load_mw, pv_mw, classes, &binned->steps[step]);
    }
    net_load_scenarios_free(&scenarios);
    bins_free(&bins);
    return drawn;
}

void binned_free(struct binned_scenarios *binned)
{
    free(binned->steps);
    net_load_tracker_free(&binned->tracker);
    binned->steps = NULL;
}
