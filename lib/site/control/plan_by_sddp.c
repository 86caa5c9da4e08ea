#include "site/control/plan_by_sddp.h"

#include "solve/sddp/train.h"

#include <stdlib.h>
#include <string.h>

/* A plan is followed for a few hours from wherever the stores happen to be, so it takes a fixed
 * effort, and spends much of it on other states than the likely one. */
enum { ITERATIONS = 10, PATHS = 2 };
static const double EXPLORED_SHARE = 0.3;

/* A peak is paid for as it rises. One that the month will need anyway costs nothing more, so with a
 * share of the samples above it, that share of its price comes back at the end. */
static void add_later_peak(const struct peak_outlook *outlook, double price, double peak_mw,
                           double *intercept, double *slope)
{
    for (size_t i = 0; i < outlook->later_count; i++)
        if (outlook->later_mw[i] > peak_mw) {
            *intercept += price * outlook->later_mw[i] / (double)outlook->later_count;
            *slope -= price / (double)outlook->later_count;
        }
}

/* The tangent at each rank of the samples, with all peaks at the same rank. */
static bool set_ending(struct cut_pool *pool, const struct storage_model *model,
                       const struct plan_settings *settings, struct error *error)
{
    size_t ranks = 0;
    for (size_t w = 0; settings->peaks && w < model->peak_count; w++)
        ranks = settings->peaks[w].later_count > ranks ? settings->peaks[w].later_count : ranks;
    for (size_t rank = 0; rank <= ranks; rank++) {
        double intercept = 0, slopes[MAX_STATES] = {0};
        for (size_t i = 0; i < model->store_count; i++)
            slopes[i] = -(settings->has_end_value ? settings->end_value
                                                  : model->stores[i].rating.end_value);
        for (size_t w = 0; ranks && w < model->peak_count; w++) {
            const struct peak_outlook *outlook = &settings->peaks[w];
            add_later_peak(outlook, model->peaks[w].cost_per_mw,
                           rank < outlook->later_count ? outlook->later_mw[rank] : -1, &intercept,
                           &slopes[model->peaks[w].state]);
        }
        if (!cut_pool_add(pool, intercept, slopes, error))
            return false;
    }
    return true;
}

/* Puts those cuts into a last stage's LP, under a column of their own. */
static bool end_lp(struct lp *lp, const struct cut_pool *ending, struct error *error)
{
    size_t column = lp_add_column(lp, -INFINITY, INFINITY, 1);
    for (size_t k = 0; k < ending->count; k++) {
        lp_add_row(lp, cut_intercept(ending, k), INFINITY);
        lp_add_entry(lp, column, 1);
        for (size_t i = 0; i < ending->state_count; i++)
            lp_add_entry(lp, ending->state_count + i, -cut_slope(ending, k, i));
    }
    return lp_check(lp, error);
}

/* Relaxed, as cuts through integers take far too long. Decisions keep their integers. */
static bool build_program(struct program *program, struct storage_step *step,
                          const struct cut_pool *ending, struct error *error)
{
    const struct lattice *lattice = &program->lattice;
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            struct lp *lp = &program->stages[t].nodes[node];
            storage_step_set_node(step, lattice, t, node);
            step->last = false;
            storage_step_lp(step, lp);
            for (size_t j = 0; j < lp->column_count; j++)
                lp->columns[j].integer = false;
            if (!(t + 1 < lattice->stage_count ? lp_check(lp, error) : end_lp(lp, ending, error)))
                return false;
        }
    return true;
}

static bool train_briefly(struct policy *policy, struct error *error)
{
    struct training_settings settings = TRAINING_DEFAULTS;
    settings.method = METHOD_SDDP;
    settings.rule = STOP_NEVER;
    settings.threads = 1;
    settings.max_iterations = ITERATIONS;
    settings.forward_paths = PATHS;
    settings.check_paths = 0;
    settings.fixed_paths = settings.always_samples = true;
    settings.explore_share = EXPLORED_SHARE;
    return train(&(struct run){.settings = &settings, .policy = policy}, error);
}

bool plan_by_sddp(struct futures *futures, const struct storage_model *model,
                  const struct lattice *lattice, const struct plan_settings *settings,
                  struct error *error)
{
    struct policy policy = {.model.program = {.lattice = *lattice, .states = model->state_names}};
    struct program *program = &policy.model.program;
    struct cut_pool ending = {.state_count = model->state_count};
    struct storage_step *step = storage_step_create(model, error);
    bool made = step && set_ending(&ending, model, settings, error) &&
                program_allocate(program, error) && build_program(program, step, &ending, error);
    if (made)
        memcpy(program->initial_state, model->initial_state, model->state_count * sizeof(double));
    made = made && train_briefly(&policy, error) &&
           set_ending(policy_cuts(&policy, lattice->stage_count - 1, 0), model, settings, error);
    *futures = policy.futures;
    /* The lattice and the names were only borrowed. */
    for (size_t t = 0; program->stages && t < lattice->stage_count; t++) {
        for (size_t node = 0; program->stages[t].nodes && node < lattice->stages[t].node_count;
             node++)
            lp_free(&program->stages[t].nodes[node]);
        free(program->stages[t].nodes);
    }
    free(program->stages);
    free(program->initial_state);
    cut_pool_free(&ending);
    storage_step_free(step);
    return made;
}
