#include "table_lattice.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"
#include "frame.h"
#include "series/statistics/bins.h"

#include <stdlib.h>

/* Walks all samples along a table's rows. Where these end, each goes on in another row. */
struct chained_table {
    const struct scenarios *table;
    size_t column, column_end;
    size_t sample_count, *row_of_sample;
    struct random random;
};

static void shuffle(size_t *items, size_t count, struct random *random)
{
    for (size_t left = count; left > 1; left--) {
        size_t pick = random_below(random, left), item = items[pick];
        items[pick] = items[left - 1];
        items[left - 1] = item;
    }
}

/* A table with fewer rows than there are samples gives each row equally often, give or take one. */
static void deal_rows(struct chained_table *chain)
{
    size_t row_count = chain->table->sample_count, *rows = chain->row_of_sample;
    for (size_t row = 0; row < row_count; row++)
        rows[row] = row;
    shuffle(rows, row_count, &chain->random);
    for (size_t sample = row_count; sample < chain->sample_count; sample++)
        rows[sample] = rows[sample - row_count];
    shuffle(rows, chain->sample_count, &chain->random);
}

static bool chain_start(struct chained_table *chain, const struct source *source,
                        const struct sources *sources, size_t stage_count, struct error *error)
{
    const struct scenarios *table = chain->table = &source->data.scenarios;
    int lead_minutes = sources->start_minute - table->first_minute % MINUTES_PER_DAY;
    chain->column =
        (size_t)((lead_minutes + MINUTES_PER_DAY) % MINUTES_PER_DAY / sources->step_minutes);
    chain->column_end = table->step_count;
    /* Rows join at the time of day at which they start. */
    if (chain->column + stage_count > table->step_count)
        chain->column_end -= table->step_count % sources->steps_per_day;
    if (chain->column_end == 0)
        return fail_at(error, source->name, 0,
                       "its %zu steps of %d minutes are less than a day; give whole days",
                       table->step_count, sources->step_minutes);
    if (chain->column_end < table->step_count)
        notice("%s: the %zu steps past its last whole day are left out", source->name,
               table->step_count - chain->column_end);
    chain->row_of_sample = allocate(chain->sample_count, sizeof *chain->row_of_sample, error);
    if (!chain->row_of_sample)
        return false;
    deal_rows(chain);
    return true;
}

static void chain_add_next(struct chained_table *chain, double sign, double *net_load_mw)
{
    if (chain->column == chain->column_end) {
        chain->column = 0;
        deal_rows(chain);
    }
    for (size_t sample = 0; sample < chain->sample_count; sample++)
        net_load_mw[sample] +=
            sign * scenarios_row(chain->table, chain->row_of_sample[sample])[chain->column];
    chain->column++;
}

struct builder {
    struct chained_table load, pv;
    struct bins bins[2]; /* of even and odd stages */
    double *net_load_mw;
};

static void fill_stages(struct builder *builder, size_t nodes, uint64_t seed,
                        struct lattice *lattice)
{
    struct random ties = random_stream(seed, "lattice ties", 0);
    for (size_t t = 0; t < lattice->stage_count; t++) {
        struct lattice_stage *stage = &lattice->stages[t];
        struct bins *bins = &builder->bins[t % 2];
        for (size_t sample = 0; sample < bins->sample_count; sample++)
            builder->net_load_mw[sample] = 0;
        chain_add_next(&builder->load, 1, builder->net_load_mw);
        if (builder->pv.table)
            chain_add_next(&builder->pv, -1, builder->net_load_mw);
        bins_join_all(bins);
        if (t > 0) {
            bins_split(bins, builder->net_load_mw, nodes, NULL, &ties);
            bins_transitions(&builder->bins[(t - 1) % 2], bins, stage->arrival);
        }
        stage->node_count = bins->count;
        bins_means(bins, builder->net_load_mw, stage->data);
    }
}

bool table_lattice_build(const struct sources *sources, const struct lattice_settings *settings,
                         struct lattice *lattice, struct error *error)
{
    size_t load_rows = sources->load.data.scenarios.sample_count;
    size_t pv_rows = sources->pv.data.scenarios.sample_count;
    size_t samples = load_rows > pv_rows ? load_rows : pv_rows;
    size_t nodes = settings->nodes < samples ? settings->nodes : samples;
    size_t stages = settings->days * sources->steps_per_day;
    if (stages <= MAX_STAGES && samples * stages > 10UL * MAX_SCENARIO_CELLS)
        return fail(error,
                    "%zu samples of %zu stages pass the limit of %lu values; use fewer "
                    "samples or --days",
                    samples, stages, 10UL * MAX_SCENARIO_CELLS);
    if (samples < settings->nodes)
        notice("the samples are fewer than the nodes, so a stage has at most %zu", nodes);

    struct builder builder = {
        .load = {.sample_count = samples, .random = random_stream(settings->seed, "load rows", 0)},
        .pv = {.sample_count = samples, .random = random_stream(settings->seed, "pv rows", 0)},
        .net_load_mw = allocate(samples, sizeof(double), error)};
    bool ready =
        builder.net_load_mw && frame_allocate(sources, settings->days, nodes, 1, lattice, error) &&
        chain_start(&builder.load, &sources->load, sources, stages, error) &&
        (!sources->has_pv || chain_start(&builder.pv, &sources->pv, sources, stages, error)) &&
        bins_allocate(&builder.bins[0], samples, error) &&
        bins_allocate(&builder.bins[1], samples, error);
    if (ready)
        fill_stages(&builder, nodes, settings->seed, lattice);
    free(builder.load.row_of_sample);
    free(builder.pv.row_of_sample);
    bins_free(&builder.bins[0]);
    bins_free(&builder.bins[1]);
    free(builder.net_load_mw);
    return ready;
}
