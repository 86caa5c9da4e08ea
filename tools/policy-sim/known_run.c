#include "known_run.h"

#include "common/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

static bool best_threshold(struct storage_step *step, const struct lattice *path, size_t first,
                           size_t end, double *threshold_mw, struct error *error)
{
    struct conditions *past = allocate(end - first, sizeof *past, error);
    if (!past)
        return false;
    for (size_t t = first; t < end; t++)
        past[t - first] = storage_node_conditions(step->model, path, t, 0);
    *threshold_mw = peak_shaving_threshold(step, past, end - first);
    free(past);
    return true;
}

static bool median_threshold(const struct model *model, uint64_t seed, double *median_mw,
                             struct error *error)
{
    enum { PATHS = 9 };
    const struct lattice *lattice = &model->program.lattice;
    double thresholds_mw[PATHS];
    size_t *nodes = allocate(lattice->stage_count, sizeof *nodes, error);
    struct storage_step *step = storage_step_create(model_storage(model), error);
    bool found = nodes && step;
    for (size_t i = 0; found && i < PATHS; i++) {
        struct random random = random_stream(seed, "peak-shaving", i);
        struct lattice path;
        lattice_sample_path(lattice, &random, nodes);
        found = path_of_nodes(&path, lattice, nodes, lattice->stage_count, error) &&
                best_threshold(step, &path, 0, path.stage_count, &thresholds_mw[i], error);
        path_free(&path);
    }
    if (found)
        *median_mw = gsl_stats_median(thresholds_mw, 1, PATHS);
    storage_step_free(step);
    free(nodes);
    return found;
}

bool find_first_threshold(struct strategy_list *strategies, const struct model *model,
                          uint64_t seed, struct error *error)
{
    for (size_t s = 0; model_storage(model) && s < strategies->count; s++)
        if (strategies->items[s].method == BY_THRESHOLD)
            return median_threshold(model, seed, &strategies->items[s].threshold_mw, error);
    return true;
}

struct record {
    struct recorder recorder;
    double *values;
};

static bool record_stage(void *context, size_t stage, struct storage_step *step,
                         struct error *error)
{
    (void)step, (void)error;
    const struct record *record = context;
    record_step(&record->recorder, stage, record->values);
    return true;
}

static bool follow_rule(struct strategy strategy, const struct foresight *course,
                        struct storage_step *step, struct storage_step *spare, struct error *error)
{
    for (size_t t = 0, month_start = 0; t < course->path->stage_count; t++) {
        const double *incoming = t ? step->state : course->initial_state;
        if (course->models)
            step->model = course->models[t];
        storage_step_set_node(step, course->path, t, 0);
        if (spare && t > 0 && step->new_month) {
            spare->model = step->model;
            if (!best_threshold(spare, course->path, month_start, t, &strategy.threshold_mw, error))
                return false;
            month_start = t;
        }
        if (spare)
            storage_step_shave_peaks(step, strategy.threshold_mw, incoming);
        else
            storage_step_follow(step, strategy.rule, incoming);
        record_stage(course->context, t, step, error);
    }
    return true;
}

bool known_run(struct strategy strategy, const struct lattice *path,
               const struct storage_model *model, const struct storage_model *const *models,
               const struct columns *columns, double *values, struct error *error)
{
    struct record record = {.values = values};
    struct foresight course = {path, model, models, model->initial_state, record_stage, &record};
    struct storage_step *spare = NULL; /* in which peak-shaving tries thresholds */
    bool ran = recorder_open(&record.recorder, columns, model, error) &&
               (strategy.method != BY_THRESHOLD || (spare = storage_step_create(model, error))) &&
               (strategy.method == BY_FORESIGHT
                    ? foresight_run(&course, record.recorder.step, error)
                    : follow_rule(strategy, &course, record.recorder.step, spare, error));
    storage_step_free(spare);
    recorder_close(&record.recorder);
    return ran;
}
