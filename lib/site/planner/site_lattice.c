#include "site/planner/site_lattice.h"

#include "common/memory.h"
#include "series/forecast/prices.h"

#include <stdlib.h>

/* Bins hide the spread within them, and classes forget some of the past, so a lattice is calmer
 * than its samples. That is costly under a peak charge, where the nodes therefore stand this much
 * further from the mean. */
static const double PEAK_STRETCH = 1.1;

static void set_mean(const struct binned_step *step, size_t stage, struct lattice *lattice)
{
    lattice_data(lattice, stage, 0)[SITE_NET_LOAD] = step->band.mean_mw;
    lattice_data(lattice, stage, 0)[SITE_PV] = step->mean_pv_mw;
    lattice->stages[stage].arrival[0] = 1;
}

static void set_nodes(const struct binned_step *step, size_t stage, double stretch,
                      struct lattice *lattice)
{
    struct lattice_stage *at = &lattice->stages[stage];
    double class_size[OUTLOOK_CLASSES] = {0}, mean_mw = step->band.mean_mw;
    at->node_count = step->bin_count;
    at->noise.markov_count = step->class_count;
    for (size_t bin = 0; bin < step->bin_count; bin++)
        class_size[step->class_of_bin[bin]] += step->bin_size[bin];
    for (size_t bin = 0; bin < step->bin_count; bin++) {
        double *data = lattice_data(lattice, stage, bin);
        /* No surplus is greater than the PV. */
        data[SITE_NET_LOAD] =
            fmax(mean_mw + stretch * (step->net_load_mw[bin] - mean_mw), -step->pv_mw[bin]);
        data[SITE_PV] = step->pv_mw[bin];
        at->noise.markov_node[bin] = step->class_of_bin[bin];
        at->noise.probability[bin] = step->bin_size[bin] / class_size[step->class_of_bin[bin]];
    }
}

/* Moves are counted between classes, of which there are few enough for the counts to be steady. */
static void set_arrivals(const struct binned_step *step, size_t stage, struct lattice *lattice)
{
    size_t origins = stage > 0 ? lattice_markov_count(lattice, stage - 1) : 1;
    for (size_t from = 0; from < origins; from++) {
        double total = 0, shares[OUTLOOK_CLASSES] = {0};
        for (size_t to = 0; to < step->class_count; to++)
            total += step->moves[from][to];
        for (size_t to = 0; to < step->class_count; to++)
            shares[to] = step->moves[from][to] / total;
        lattice_spread(lattice, stage, shares,
                       lattice->stages[stage].arrival + from * step->bin_count);
    }
}

/* With room for the most nodes that a stage can have. */
static bool allocate_stages(const struct site *site, const struct lattice_request *request,
                            struct lattice *lattice, struct error *error)
{
    size_t count = request->scenarios.step_count;
    size_t *counts = allocate(2 * count, sizeof *counts, error);
    for (size_t stage = 0; counts && stage < count; stage++) {
        counts[stage] = request->mean_only ? 1 : MOST_BINS;
        counts[count + stage] = request->mean_only ? 1 : OUTLOOK_CLASSES;
    }
    bool allocated = counts && site_name_columns(site, &lattice->columns, error) &&
                     lattice_allocate_noisy(lattice, count, counts, counts + count, error);
    free(counts);
    return allocated;
}

bool site_lattice_add_prices(const struct site *site, const struct knowledge *known,
                             struct site_lattice *result, struct error *error)
{
    struct lattice *lattice = &result->lattice;
    double *values = allocate(lattice->stage_count, sizeof *values, error);
    bool added = values != NULL;
    for (size_t column = SITE_FIRST_READ; added && column < site->columns.count; column++) {
        if (result->given[column])
            continue;
        prices_ahead(known, site->read[column], lattice->stage_count, values);
        added = !isnan(values[0]) ||
                fail_at(error, site->table.file, 0,
                        "the column '%s' has no value to plan with; add some with series-join",
                        site->columns.items[column]);
        for (size_t stage = 0; stage < lattice->stage_count; stage++)
            for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
                lattice_data(lattice, stage, node)[column] = values[stage];
    }
    free(values);
    return added;
}

bool site_lattice_build(const struct site *site, const struct lattice_request *request,
                        struct site_lattice *result, struct error *error)
{
    const struct binned_request *wanted = &request->scenarios;
    struct lattice *lattice = &result->lattice;
    bool drawn = request->cache
                     ? binned_cache_draw(request->cache, wanted, &result->scenarios, error)
                     : binned_draw(wanted, &result->scenarios, error);
    if (!drawn || !allocate_stages(site, request, lattice, error))
        return false;
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        const struct binned_step *step = &result->scenarios.steps[stage];
        site_date_stage(site, wanted->known.now + (int64_t)stage, &lattice->stages[stage]);
        if (request->mean_only) {
            set_mean(step, stage, lattice);
        } else {
            set_nodes(step, stage, site->model->peak_count > 0 ? PEAK_STRETCH : 1, lattice);
            set_arrivals(step, stage, lattice);
        }
    }
    return site_lattice_add_prices(site, &wanted->known, result, error);
}

void site_lattice_free(struct site_lattice *lattice)
{
    lattice_free(&lattice->lattice);
    binned_free(&lattice->scenarios);
}

static size_t first_bin(const struct binned_step *step, size_t class)
{
    size_t bin = 0;
    while (step->class_of_bin[bin] < class)
        bin++;
    return bin;
}

struct place site_lattice_track(struct site_lattice *lattice, size_t stage,
                                const double mw[POWER_KINDS], struct node_weight nodes[2])
{
    const struct binned_step *step = &lattice->scenarios.steps[stage];
    double outlook_mw = net_load_track(&lattice->scenarios.tracker, stage, mw);
    size_t count = lattice_markov_count(&lattice->lattice, stage), above = 0;
    while (above < count && step->outlook_mw[above] < outlook_mw)
        above++;
    if (above == 0 || above == count) {
        nodes[0] = (struct node_weight){first_bin(step, above ? count - 1 : 0), 1};
        return (struct place){stage, 1, nodes, false};
    }
    double low_mw = step->outlook_mw[above - 1];
    double share = (outlook_mw - low_mw) / (step->outlook_mw[above] - low_mw);
    nodes[share < 0.5] = (struct node_weight){first_bin(step, above), share};
    nodes[share >= 0.5] = (struct node_weight){first_bin(step, above - 1), 1 - share};
    return (struct place){stage, 2, nodes, false};
}
