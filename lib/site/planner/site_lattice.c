#include "site/planner/site_lattice.h"

#include "common/memory.h"
#include "series/forecast/prices.h"
#include "series/statistics/bins.h"

#include <stdlib.h>

enum { SAMPLE_COUNT = 360 };

/* The share of the samples at which each class and bin ends. They narrow towards a high net load,
 * where peaks are set and load is shed. */
static const double CLASS_ENDS[OUTLOOK_CLASSES] = {0.19, 0.38, 0.55, 0.7, 0.825, 0.92, 0.98, 1};
static const double BIN_ENDS[BINS_PER_CLASS] = {0.59, 0.91, 1};
/* Bins hide the spread within them, and classes forget some of the past, so a lattice is calmer
 * than its samples. Its nodes stand this much further from the mean, to make up for that. */
static const double STRETCH = 1.1;

struct builder {
    const struct lattice_request *request;
    struct net_load_scenarios scenarios;
    struct bins classes[2]; /* of even and odd stages */
    struct bins nodes;
};

static const double *stage_samples(const double *values, size_t stage)
{
    return values + stage * SAMPLE_COUNT;
}

static double mean_of(struct bins *spare, const double *values)
{
    double mean;
    bins_join_all(spare);
    bins_means(spare, values, &mean);
    return mean;
}

static struct net_load_band band_of(struct bins *spare, const double *net_load_mw)
{
    struct net_load_band band = {.mean_mw = mean_of(spare, net_load_mw)};
    bins_split(spare, net_load_mw, 1, NULL, NULL);
    band.p10_mw = spare->ranking[SAMPLE_COUNT / 10].value;
    band.p90_mw = spare->ranking[SAMPLE_COUNT - 1 - SAMPLE_COUNT / 10].value;
    return band;
}

static void sort_samples(struct builder *builder, size_t stage)
{
    struct bins *classes = &builder->classes[stage % 2], *nodes = &builder->nodes;
    const struct net_load_scenarios *scenarios = &builder->scenarios;
    bins_join_all(classes);
    bins_join_all(nodes);
    if (builder->request->mean_only)
        return;
    bins_split(classes, stage_samples(scenarios->outlook_mw, stage), OUTLOOK_CLASSES, CLASS_ENDS,
               NULL);
    nodes->count = classes->count;
    for (size_t sample = 0; sample < SAMPLE_COUNT; sample++)
        nodes->of_sample[sample] = classes->of_sample[sample];
    bins_split(nodes, stage_samples(scenarios->net_load_mw, stage), BINS_PER_CLASS, BIN_ENDS, NULL);
}

static void set_powers(const struct builder *builder, size_t stage, double mean_mw,
                       struct lattice *lattice)
{
    double net_load_mw[MOST_STAGE_NODES], pv_mw[MOST_STAGE_NODES];
    bins_means(&builder->nodes, stage_samples(builder->scenarios.net_load_mw, stage), net_load_mw);
    bins_means(&builder->nodes, stage_samples(builder->scenarios.pv_mw, stage), pv_mw);
    for (size_t node = 0; node < builder->nodes.count; node++) {
        double *data = lattice_data(lattice, stage, node);
        /* No surplus is greater than the PV. */
        data[SITE_NET_LOAD] = fmax(mean_mw + STRETCH * (net_load_mw[node] - mean_mw), -pv_mw[node]);
        data[SITE_PV] = pv_mw[node];
    }
}

/* Moves are counted between classes, of which there are few enough for the counts to be steady. */
static void set_probabilities(struct builder *builder, size_t stage, struct lattice *lattice)
{
    struct bins *classes = &builder->classes[stage % 2], *before = &builder->classes[1 - stage % 2];
    struct lattice_stage *at = &lattice->stages[stage];
    if (builder->request->mean_only) {
        at->arrival[0] = 1;
        return;
    }
    double within[OUTLOOK_CLASSES * MOST_STAGE_NODES], moves[OUTLOOK_CLASSES * OUTLOOK_CLASSES];
    bins_transitions(classes, &builder->nodes, within);
    at->noise.markov_count = classes->count;
    for (size_t sample = 0; sample < SAMPLE_COUNT; sample++)
        at->noise.markov_node[builder->nodes.of_sample[sample]] = classes->of_sample[sample];
    for (size_t node = 0; node < at->node_count; node++)
        at->noise.probability[node] = within[at->noise.markov_node[node] * at->node_count + node];
    bins_transitions(before, classes, moves);
    for (size_t from = 0; from < before->count; from++)
        lattice_spread(lattice, stage, moves + from * classes->count,
                       at->arrival + from * at->node_count);
}

static void set_classes(const struct builder *builder, size_t stage, struct site_lattice *result)
{
    struct tracked_stage *tracked = &result->tracked[stage];
    bins_means(&builder->classes[stage % 2], stage_samples(builder->scenarios.outlook_mw, stage),
               tracked->outlook_mw);
    for (size_t node = builder->nodes.count; node-- > 0;)
        tracked->first_node[lattice_markov_node(&result->lattice, stage, node)] = node;
}

static void fill_stage(struct builder *builder, size_t stage, struct site_lattice *result)
{
    const double *net_load_mw = stage_samples(builder->scenarios.net_load_mw, stage);
    bool tracked = stage < builder->request->tracked_count;
    double mean_mw = mean_of(&builder->nodes, net_load_mw);
    if (tracked)
        result->tracked[stage].band = band_of(&builder->nodes, net_load_mw);
    sort_samples(builder, stage);
    result->lattice.stages[stage].node_count = builder->nodes.count;
    set_powers(builder, stage, mean_mw, &result->lattice);
    set_probabilities(builder, stage, &result->lattice);
    if (tracked)
        set_classes(builder, stage, result);
}

/* With room for the most nodes that a stage can have. */
static bool allocate_stages(const struct site *site, const struct lattice_request *request,
                            struct lattice *lattice, struct error *error)
{
    size_t count = request->stage_count, *counts = allocate(2 * count, sizeof *counts, error);
    for (size_t stage = 0; counts && stage < count; stage++) {
        counts[stage] = request->mean_only ? 1 : MOST_STAGE_NODES;
        counts[count + stage] = request->mean_only ? 1 : OUTLOOK_CLASSES;
    }
    bool allocated = counts && site_name_columns(site, &lattice->columns, error) &&
                     lattice_allocate_noisy(lattice, count, counts, counts + count, error);
    for (size_t stage = 0; allocated && stage < count; stage++)
        site_date_stage(site, request->known.now + (int64_t)stage, &lattice->stages[stage]);
    free(counts);
    return allocated;
}

bool site_lattice_add_prices(const struct site *site, const struct knowledge *known,
                             const bool *given, struct lattice *lattice, struct error *error)
{
    double *values = allocate(lattice->stage_count, sizeof *values, error);
    bool added = values != NULL;
    for (size_t column = SITE_FIRST_READ; added && column < site->columns.count; column++) {
        if (given && given[column])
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
    struct builder builder = {request, .scenarios = {request->stage_count, SAMPLE_COUNT, NULL}};
    result->tracked = allocate(request->tracked_count, sizeof *result->tracked, error);
    bool ready =
        result->tracked && allocate_stages(site, request, &result->lattice, error) &&
        bins_allocate(&builder.classes[0], SAMPLE_COUNT, error) &&
        bins_allocate(&builder.classes[1], SAMPLE_COUNT, error) &&
        bins_allocate(&builder.nodes, SAMPLE_COUNT, error) &&
        net_load_draw(&request->known, request->seed, &builder.scenarios, &result->tracker, error);
    for (size_t stage = 0; ready && stage < request->stage_count; stage++)
        fill_stage(&builder, stage, result);
    net_load_scenarios_free(&builder.scenarios);
    bins_free(&builder.classes[0]);
    bins_free(&builder.classes[1]);
    bins_free(&builder.nodes);
    return ready && site_lattice_add_prices(site, &request->known, NULL, &result->lattice, error);
}

void site_lattice_free(struct site_lattice *lattice)
{
    lattice_free(&lattice->lattice);
    net_load_tracker_free(&lattice->tracker);
    free(lattice->tracked);
    *lattice = (struct site_lattice){0};
}

struct place site_lattice_track(struct site_lattice *lattice, size_t stage,
                                const double mw[POWER_KINDS], struct node_weight nodes[2])
{
    const struct tracked_stage *classes = &lattice->tracked[stage];
    double outlook_mw = net_load_track(&lattice->tracker, stage, mw);
    size_t count = lattice_markov_count(&lattice->lattice, stage), above = 0;
    while (above < count && classes->outlook_mw[above] < outlook_mw)
        above++;
    if (above == 0 || above == count) {
        nodes[0] = (struct node_weight){classes->first_node[above ? count - 1 : 0], 1};
        return (struct place){stage, 1, nodes, false};
    }
    double low_mw = classes->outlook_mw[above - 1];
    double share = (outlook_mw - low_mw) / (classes->outlook_mw[above] - low_mw);
    nodes[share < 0.5] = (struct node_weight){classes->first_node[above], share};
    nodes[share >= 0.5] = (struct node_weight){classes->first_node[above - 1], 1 - share};
    return (struct place){stage, 2, nodes, false};
}

struct place site_lattice_expect(const struct lattice *lattice, size_t stage, const double *chances,
                                 struct node_weight *nodes, double *row)
{
    size_t count = 0;
    double total = 0;
    for (size_t column = 0; column < lattice->columns.count; column++)
        row[column] = 0;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++) {
        if (chances[node] <= 0)
            continue;
        if (count == 0 || lattice_markov_node(lattice, stage, node) !=
                              lattice_markov_node(lattice, stage, nodes[count - 1].node))
            nodes[count++] = (struct node_weight){node, 0};
        nodes[count - 1].weight += chances[node];
        total += chances[node];
        for (size_t column = 0; column < lattice->columns.count; column++)
            row[column] +=
                chances[node] / total * (lattice_data(lattice, stage, node)[column] - row[column]);
    }
    return (struct place){stage, count, nodes, false};
}
