#include "solve/sddp/stopping.h"

#include "common/memory.h"
#include "solve/sddp/forward_pass.h"

#include <stdlib.h>

enum {
    PILOT_PATHS = 40,
    LEAST_CHECK_PATHS = 30,
    LEAST_PATHS_TO_LOG = 10,
    MOST_ITERATIONS_FOR_EXACT = 200,
    MOST_IDLE_ITERATIONS = 100,
};

bool stopping_begin(struct stopping *stopping, struct error *error)
{
    stopping->recent_bounds =
        allocate(stopping->run->settings->stall_iterations, sizeof(double), error);
    return stopping->recent_bounds != NULL;
}

void stopping_free(struct stopping *stopping)
{
    free(stopping->recent_bounds);
}

static bool sample_afresh(const struct stopping *stopping, const char *purpose, size_t path_count,
                          struct moments *gap, struct error *error)
{
    const struct run *run = stopping->run;
    struct random random =
        random_stream(run->settings->seed, purpose, run->earlier_iterations + run->iteration);
    *gap = (struct moments){0};
    return sample_gap(stopping->nodes, path_count, &random, gap, error);
}

static struct policy_cost sampled_cost(double offset, const struct moments *sample)
{
    struct estimate mean = estimate_mean(sample, sample_spread(sample->weight));
    return sample->weight < 2 ? NO_ESTIMATE
                              : (struct policy_cost){offset + mean.mean, mean.halfwidth, false};
}

static bool estimate_policy(struct stopping *stopping, size_t path_count, struct error *error)
{
    struct run *run = stopping->run;
    struct moments gap;
    if (stopping->whole_tree) {
        if (!forward_pass(stopping->nodes, stopping->whole_tree, NULL, error))
            return false;
        run->estimate = (struct policy_cost){
            forward_mean_cost(stopping->whole_tree, run->program->lattice.stage_count), 0, true};
        run->cost_scale = forward_cost_scale(stopping->whole_tree);
        return true;
    }
    if (!sample_afresh(stopping, "gap check", path_count, &gap, error))
        return false;
    run->estimate = sampled_cost(run->bound, &gap);
    if (gap.weight > 0)
        run->cost_scale = gap.mean_y;
    return true;
}

/* The gap falls roughly as 1 / iterations. Checks are spaced so that they cost a small part of
 * the run, and so that luck gets few chances. */
static void schedule_check(struct stopping *stopping, double gap, double allowance)
{
    const struct run *run = stopping->run;
    double growth = fmin(2, fmax(1.1, pow(fmax(gap, 0) / allowance, 0.5)));
    size_t later = stopping->trains_on_tree ? 0 : (size_t)(growth * (double)run->iteration);
    size_t soonest =
        run->iteration + 1 +
        (stopping->trains_on_tree ? 0 : PILOT_PATHS / 2 / run->settings->forward_paths);
    stopping->next_check = later > soonest ? later : soonest;
}

/* A small pilot sample decides whether to look, and a fresh one whether to stop, so that the
 * reported estimate is not picked for being low. Residuals are skewed, hence the wide margin. */
static bool gap_is_closed(struct stopping *stopping, bool *closed, bool *estimated,
                          struct error *error)
{
    struct run *run = stopping->run;
    bool exact = stopping->aims_for_exact && !stopping->idle_iterations &&
                 run->iteration < MOST_ITERATIONS_FOR_EXACT;
    double percent = exact ? 1e-7 : run->settings->gap_percent,
           allowance = run_allowance(run, percent);
    if (!stopping->whole_tree) {
        struct moments pilot;
        if (!sample_afresh(stopping, "gap pilot", PILOT_PATHS, &pilot, error))
            return false;
        run->estimate = sampled_cost(run->bound, &pilot);
        schedule_check(stopping, pilot.mean_x, 0.8 * allowance);
        if (pilot.mean_x > 0.8 * allowance)
            return true;
    }
    size_t paths = run->settings->check_paths;
    if (!estimate_policy(stopping, paths > LEAST_CHECK_PATHS ? paths : LEAST_CHECK_PATHS, error))
        return false;
    double gap = run->estimate.mean - run->bound + 1.5 * run->estimate.halfwidth;
    allowance = run_allowance(run, percent);
    *estimated = true;
    *closed = gap <= allowance;
    schedule_check(stopping, gap, allowance);
    return true;
}

static bool has_stalled(struct stopping *stopping)
{
    const struct run *run = stopping->run;
    size_t window = run->settings->stall_iterations;
    double *oldest = &stopping->recent_bounds[run->iteration % window];
    bool stalled = run->iteration > window &&
                   run->bound - *oldest <= run_allowance(run, run->settings->gap_percent / 10);
    *oldest = run->bound;
    return stalled;
}

/* Pereira and Pinto: the bound lies within the noise of the paths' mean cost. And the paper's
 * second rule: that noise is small. */
static bool paper_rules_hold(const struct run *run, const struct iteration_outcome *outcome)
{
    const struct training_settings *settings = run->settings;
    double paths = outcome->costs.weight;
    double standard_error = sqrt(outcome->costs.xx / (paths * (paths - 1)));
    bool within_noise = outcome->costs.mean_x - run->bound <=
                        settings->pereira_factor * standard_error + run_allowance(run, 0);
    bool noise_is_small = standard_error <= run_allowance(run, settings->std_percent);
    return (settings->rule == STOP_STD || within_noise) &&
           (settings->rule == STOP_PEREIRA || noise_is_small);
}

static const char *simple_rule_met(struct stopping *stopping,
                                   const struct iteration_outcome *outcome)
{
    const struct run *run = stopping->run;
    static const char *const paper_rules[] = {[STOP_PEREIRA] = "Pereira-Pinto rule",
                                              [STOP_STD] = "standard error rule",
                                              [STOP_PEREIRA_STD] =
                                                  "Pereira-Pinto and standard error"};
    enum stop_rule rule = run->settings->rule;
    if (rule == STOP_NEVER)
        return NULL;
    /* Rounding may keep the last of a gap open. */
    stopping->idle_iterations = outcome->improved ? 0 : stopping->idle_iterations + 1;
    if (stopping->idle_iterations >= (stopping->trains_on_tree ? 1 : MOST_IDLE_ITERATIONS))
        return "bound stalled";
    if (rule == STOP_STALL)
        return has_stalled(stopping) ? "bound stalled" : NULL;
    return rule != STOP_GAP && paper_rules_hold(run, outcome) ? paper_rules[rule] : NULL;
}

bool stopping_decide(struct stopping *stopping, const struct iteration_outcome *outcome,
                     struct error *error)
{
    struct run *run = stopping->run;
    const struct training_settings *settings = run->settings;
    bool neutral = !risk_is_averse(&run->policy->risk), closed = false, estimated = false;
    run->estimate = NO_ESTIMATE;
    if (neutral && outcome->costs.weight >= LEAST_PATHS_TO_LOG)
        run->estimate = sampled_cost(0, &outcome->costs);

    const char *met = simple_rule_met(stopping, outcome), *limit = run_limit_reached(run);
    bool may_stop = run_may_stop(run) && !isnan(run->bound);
    bool checks = settings->rule == STOP_GAP && (met || run->iteration >= stopping->next_check);
    if (may_stop && checks && !limit && !gap_is_closed(stopping, &closed, &estimated, error))
        return false;
    run->stop_reason = closed            ? run_gap_reason(run, run->estimate.mean - run->bound)
                       : met && may_stop ? met
                                         : run_limit_reached(run);
    if (!run->stop_reason || !neutral || isnan(run->bound) ||
        (!estimated && !settings->check_paths))
        return true;
    return estimated || estimate_policy(stopping, settings->check_paths, error);
}
