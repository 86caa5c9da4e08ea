#include "forecast_lattice.h"

#include "common/limits.h"
#include "common/memory.h"
#include "frame.h"
#include "regression.h"
#include "series/statistics/bins.h"
#include "windows.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_SAMPLES = 2000, SAMPLES_PER_NODE = 40 };

/* The windows at one step of their middle day. */
struct snapshot {
    struct regression regression;
    struct bins bins;
    double *net_load_mw, *forecast_mw; /* by sample */
};

struct builder {
    const struct lattice_settings *settings;
    size_t steps_per_day;
    struct scenarios windows;
    struct observation *observations;
    struct random ties;
    struct snapshot snapshots[2]; /* of even and odd steps */
    /* The transitions out of the first step, had it been split into nodes like the others. */
    double *new_day_shares;
    size_t new_day_origins;
};

static bool snapshot_allocate(struct snapshot *snapshot, size_t samples, struct error *error)
{
    snapshot->net_load_mw = allocate(samples, sizeof(double), error);
    snapshot->forecast_mw = allocate(samples, sizeof(double), error);
    return snapshot->net_load_mw && snapshot->forecast_mw &&
           bins_allocate(&snapshot->bins, samples, error);
}

static void snapshot_free(struct snapshot *snapshot)
{
    free(snapshot->net_load_mw);
    free(snapshot->forecast_mw);
    bins_free(&snapshot->bins);
}

/* Fits the forecast of a step and applies it. All samples are left in one bin. */
static void take_snapshot(struct builder *builder, size_t step, struct snapshot *snapshot)
{
    size_t per_day = builder->steps_per_day, samples = builder->windows.sample_count;
    for (size_t sample = 0; sample < samples; sample++) {
        const double *now = scenarios_row(&builder->windows, sample) + per_day - 1 + step;
        struct observation *observation = &builder->observations[sample];
        forecast_span_means(now + 1 - per_day, per_day, observation->span_mw);
        double sum_mw = 0;
        for (size_t ahead = 1; ahead <= per_day; ahead++)
            sum_mw += now[ahead];
        observation->outcome_mw = sum_mw / (double)per_day;
        snapshot->net_load_mw[sample] = *now;
    }
    snapshot->regression = regression_fit(builder->observations, samples);
    for (size_t sample = 0; sample < samples; sample++)
        snapshot->forecast_mw[sample] =
            regression_predict(&snapshot->regression, &builder->observations[sample]);
    bins_join_all(&snapshot->bins);
}

/* Afterwards each sample's forecast is that of its class, so that the class's nodes share it. */
static void sort_into_nodes(struct builder *builder, struct snapshot *snapshot)
{
    struct bins *bins = &snapshot->bins;
    double class_mw[MAX_NODES];
    bins_split(bins, snapshot->forecast_mw, builder->settings->forecasts, NULL, &builder->ties);
    bins_means(bins, snapshot->forecast_mw, class_mw);
    for (size_t sample = 0; sample < bins->sample_count; sample++)
        snapshot->forecast_mw[sample] = class_mw[bins->of_sample[sample]];
    bins_split(bins, snapshot->net_load_mw, builder->settings->nodes, NULL, &builder->ties);
}

static void set_nodes(const struct snapshot *snapshot, size_t stage, struct lattice *lattice)
{
    double net_load_mw[MAX_NODES], forecast_mw[MAX_NODES];
    bins_means(&snapshot->bins, snapshot->net_load_mw, net_load_mw);
    bins_means(&snapshot->bins, snapshot->forecast_mw, forecast_mw);
    lattice->stages[stage].node_count = snapshot->bins.count;
    for (size_t node = 0; node < snapshot->bins.count; node++) {
        double *data = lattice_data(lattice, stage, node);
        data[COLUMN_NET_LOAD] = net_load_mw[node];
        data[COLUMN_FORECAST] = forecast_mw[node];
        data[COLUMN_BASE] = snapshot->regression.base_mw;
        memcpy(data + COLUMN_FIRST_WEIGHT, snapshot->regression.weights,
               sizeof snapshot->regression.weights);
    }
}

static void fill_first_day(struct builder *builder, struct lattice *lattice)
{
    take_snapshot(builder, 0, &builder->snapshots[0]);
    set_nodes(&builder->snapshots[0], 0, lattice);
    for (size_t t = 1; t <= builder->steps_per_day && t < lattice->stage_count; t++) {
        struct snapshot *now = &builder->snapshots[t % 2], *before = &builder->snapshots[1 - t % 2];
        take_snapshot(builder, t, now);
        sort_into_nodes(builder, now);
        set_nodes(now, t, lattice);
        bins_transitions(&before->bins, &now->bins, lattice->stages[t].arrival);
        if (t == 1) {
            sort_into_nodes(builder, before);
            bins_transitions(&before->bins, &now->bins, builder->new_day_shares);
            builder->new_day_origins = before->bins.count;
        }
    }
}

static void repeat_first_day(const struct builder *builder, struct lattice *lattice)
{
    size_t per_day = builder->steps_per_day;
    for (size_t t = per_day + 1; t < lattice->stage_count; t++) {
        const struct lattice_stage *model = &lattice->stages[t - per_day];
        size_t count = model->node_count, origins = lattice->stages[t - 1].node_count;
        lattice->stages[t].node_count = count;
        memcpy(lattice->stages[t].data, model->data, count * FORECAST_COLUMNS * sizeof(double));
        /* A day ends at the time at which it began, so the two sets of nodes match by rank. */
        bool new_day = (t - 1) % per_day == 0;
        for (size_t from = 0; from < origins; from++) {
            size_t match = from * builder->new_day_origins / origins;
            memcpy(lattice_arrival(lattice, t, from),
                   new_day ? builder->new_day_shares + match * count
                           : model->arrival + from * count,
                   count * sizeof(double));
        }
    }
}

static bool builder_allocate(struct builder *builder, size_t width, struct error *error)
{
    size_t samples = builder->windows.sample_count;
    builder->observations = allocate(samples, sizeof *builder->observations, error);
    builder->new_day_shares = allocate(width * width, sizeof(double), error);
    return builder->observations && builder->new_day_shares &&
           snapshot_allocate(&builder->snapshots[0], samples, error) &&
           snapshot_allocate(&builder->snapshots[1], samples, error);
}

bool forecast_lattice_build(const struct sources *sources, const struct lattice_settings *settings,
                            struct lattice *lattice, struct error *error)
{
    size_t width = settings->forecasts * settings->nodes, samples = SAMPLES_PER_NODE * width;
    struct builder builder = {.settings = settings,
                              .steps_per_day = sources->steps_per_day,
                              .ties = random_stream(settings->seed, "lattice ties", 0)};
    bool ready = frame_allocate(sources, settings->days, width, FORECAST_COLUMNS, lattice, error) &&
                 windows_draw(sources, settings, samples > LEAST_SAMPLES ? samples : LEAST_SAMPLES,
                              &builder.windows, error) &&
                 builder_allocate(&builder, width, error);
    if (ready) {
        fill_first_day(&builder, lattice);
        repeat_first_day(&builder, lattice);
    }
    scenarios_free(&builder.windows);
    free(builder.observations);
    free(builder.new_day_shares);
    snapshot_free(&builder.snapshots[0]);
    snapshot_free(&builder.snapshots[1]);
    return ready;
}
