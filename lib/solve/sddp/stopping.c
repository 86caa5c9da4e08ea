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
    MOST_GROWTH = 20,
};

static const double TIME_TO_PLAN_FOR = 0.7; /* as a share of what is left */

static const double PILOT_WORK = 0.01, CHECK_WORK = 0.06; /* shares of the solves of training */

bool stopping_begin(struct stopping *stopping, struct error *error)
{
    stopping->first_judged = 1;
    stopping->recent_bounds =
        allocate(stopping->run->settings->stall_iterations, sizeof(double), error);
    return stopping->recent_bounds != NULL;
}

void stopping_free(struct stopping *stopping)
{
    free(stopping->recent_bounds);
}

static struct policy_cost sampled_cost(const struct moments *sample)
{
    struct estimate mean = estimate_mean(sample, sample_spread(sample->weight));
    return sample->weight < 2 ? NO_ESTIMATE
                              : (struct policy_cost){mean.mean, mean.halfwidth, false};
}

/* A state that leads to an infeasible node may be too rare for training to meet, so it gets its
 * cut here. */
static bool estimate_by_sample(struct stopping *stopping, const char *purpose, struct gap_plan plan,
                               struct error *error)
{
    struct run *run = stopping->run;
    struct random random =
        random_stream(run->settings->seed, purpose, run->earlier_iterations + run->iteration);
    struct gap_sample sample = {.infeasible = false};
    bool sampled = sample_gap(stopping->backward, plan, &random, &sample, error);
    run->meets_infeasible = sample.infeasible;
    /* Cuts that lie far below the true costs add more noise than they take away. */
    bool plain = sample.plain.weight >= LEAST_PATHS_TO_LOG && 2 * sample.plain.xx < sample.paths.xx;
    run->estimate =
        sample.infeasible ? NO_ESTIMATE : sampled_cost(plain ? &sample.plain : &sample.paths);
    if (sample.paths.weight >= LEAST_CHECK_PATHS)
        run->cost_scale = sample.paths.mean_y;
    return sampled && (!sample.infeasible || sample.stage == NOT_FOUND ||
                       backward_step(stopping->backward, sample.stage, sample.state, 1, error));
}

static bool estimate_on_tree(struct stopping *stopping, struct error *error)
{
    struct run *run = stopping->run;
    struct visits *tree = stopping->whole_tree;
    run->estimate = NO_ESTIMATE;
    if (!forward_pass(stopping->nodes, tree, NULL, error))
        return false;
    run->meets_infeasible = tree->infeasible;
    if (tree->infeasible)
        return stopping->trains_on_tree || backward_pass(stopping->backward, tree, error);
    run->estimate = (struct policy_cost){forward_mean_cost(tree), 0, true};
    run->cost_scale = forward_cost_scale(tree);
    return true;
}

/* The gap falls roughly as 1 / iterations. Checks are spaced so that they cost a small part of
 * the run, and so that luck gets few chances. One costly path in a sample must not put off the next
 * check for long, so the spacing goes by what the sample is sure of. */
static void schedule_check(struct stopping *stopping, const struct iteration_outcome *outcome,
                           double allowance)
{
    const struct run *run = stopping->run;
    double sure_gap = fmax(stopping->gap - fmax(run->estimate.halfwidth, 0), 0);
    double growth = fmin(2, fmax(1.1, sqrt(sure_gap / allowance)));
    struct gap_plan pilot = gap_plan(stopping->nodes, PILOT_PATHS);
    double pilot_paths = (double)pilot.paths * pilot.share;
    size_t later = (size_t)(growth * (double)run->iteration);
    size_t soonest =
        run->iteration + 1 + (outcome->paths ? (size_t)pilot_paths / 2 / outcome->paths : 0);
    stopping->next_check = later > soonest && !stopping->trains_on_tree ? later : soonest;
}

/* After long training a larger sample is cheap, and its narrower interval allows an earlier stop.
 */
static struct gap_plan plan_sample(const struct stopping *stopping, size_t paths,
                                   double share_of_work)
{
    struct gap_plan plan = gap_plan(stopping->nodes, paths);
    double growth =
        share_of_work * (double)stopping->training_solves / gap_plan_solves(stopping->nodes, plan);
    plan.paths = (size_t)((double)plan.paths * fmin(fmax(1, growth), MOST_GROWTH));
    return plan;
}

/* A small pilot sample decides whether to look, and a fresh one whether to stop, so that the
 * reported estimate is not picked for being low. Residuals are skewed, hence the wide margin. */
static bool gap_is_closed(struct stopping *stopping, const struct iteration_outcome *outcome,
                          bool *closed, struct error *error)
{
    struct run *run = stopping->run;
    bool exact = stopping->aims_for_exact && !stopping->idle_iterations &&
                 run->iteration < MOST_ITERATIONS_FOR_EXACT;
    double percent = exact ? 1e-7 : run->settings->gap_percent;
    size_t paths = run->settings->check_paths > LEAST_CHECK_PATHS ? run->settings->check_paths
                                                                  : LEAST_CHECK_PATHS;
    struct gap_plan pilot = plan_sample(stopping, PILOT_PATHS, PILOT_WORK),
                    check = plan_sample(stopping, paths, CHECK_WORK);
    if (!stopping->whole_tree) {
        if (!estimate_by_sample(stopping, "gap pilot", pilot, error))
            return false;
        double mean = run->estimate.mean - run->bound;
        double margin =
            1.5 * run->estimate.halfwidth * sqrt((double)pilot.paths / (double)check.paths);
        /* Only a large check may be tried with little to spare: a small one would pass by luck. */
        bool large = check.paths >= 2 * gap_plan(stopping->nodes, paths).paths;
        stopping->gap = mean + fmin(large ? margin : INFINITY, 0.25 * mean);
        schedule_check(stopping, outcome, run_allowance(run, percent));
        if (!(stopping->gap <= run_allowance(run, percent)))
            return true;
    }
    if (!(stopping->whole_tree ? estimate_on_tree(stopping, error)
                               : estimate_by_sample(stopping, "gap check", check, error)))
        return false;
    stopping->gap = run->estimate.mean - run->bound + 1.5 * run->estimate.halfwidth;
    stopping->estimated = true;
    *closed = stopping->gap <= run_allowance(run, percent);
    schedule_check(stopping, outcome, run_allowance(run, percent));
    return true;
}

static bool has_stalled(struct stopping *stopping, size_t window, double least_gain)
{
    const struct run *run = stopping->run;
    double *oldest = &stopping->recent_bounds[run->iteration % window];
    bool stalled =
        run->iteration >= stopping->first_judged + window && run->bound - *oldest <= least_gain;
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
    double least_gain = run_allowance(run, run->settings->gap_percent / 10);
    size_t window = run->settings->stall_iterations;
    if (rule == STOP_STALL)
        return has_stalled(stopping, window, least_gain) ? "bound stalled" : NULL;
    /* No cuts close the gap that integers leave between continuous states. */
    if (rule == STOP_GAP && stopping->nodes->has_integers && !stopping->backward->discrete)
        return has_stalled(stopping, (window + 3) / 4, fmax(least_gain, stopping->gap / 50))
                   ? "bound stalled"
                   : NULL;
    return rule != STOP_GAP && paper_rules_hold(run, outcome) ? paper_rules[rule] : NULL;
}

/* Keeps back enough of a time limit for the closing estimate, though never much of it. */
static void reserve_time(struct stopping *stopping)
{
    struct run *run = stopping->run;
    const struct training_settings *settings = run->settings;
    double solves =
        stopping->whole_tree
            ? (double)stopping->whole_tree->tree.count
            : gap_plan_solves(stopping->nodes, gap_plan(stopping->nodes, settings->check_paths));
    if (settings->check_paths && !risk_is_averse(&run->policy->risk))
        run->reserve_s = fmin(solves * stopping->solve_s / TIME_TO_PLAN_FOR,
                              MOST_RESERVE * settings->max_seconds);
}

bool stopping_decide(struct stopping *stopping, const struct iteration_outcome *outcome,
                     struct error *error)
{
    struct run *run = stopping->run;
    bool closed = false;
    run->estimate = NO_ESTIMATE;
    run->meets_infeasible = outcome->infeasible;
    reserve_time(stopping);
    run->stop_reason = run_limit_reached(run);
    if (stopping->nodes->relaxed || outcome->infeasible) {
        stopping->first_judged = run->iteration + 1;
        return true;
    }
    if (!risk_is_averse(&run->policy->risk) && outcome->costs.weight >= LEAST_PATHS_TO_LOG)
        run->estimate = sampled_cost(&outcome->costs);
    const char *met = simple_rule_met(stopping, outcome);
    bool may_stop = run_may_stop(run) && !isnan(run->bound);
    bool checks =
        run->settings->rule == STOP_GAP && (met || run->iteration >= stopping->next_check);
    if (may_stop && checks && !run->stop_reason &&
        !gap_is_closed(stopping, outcome, &closed, error))
        return false;
    bool mended = run->meets_infeasible && stopping->backward->improved;
    run->stop_reason = closed ? run_gap_reason(run, run->estimate.mean - run->bound)
                       : met && may_stop && !mended ? met
                                                    : run_limit_reached(run);
    return true;
}

static bool estimate_in_time(struct stopping *stopping, struct error *error)
{
    struct run *run = stopping->run;
    double solves =
        TIME_TO_PLAN_FOR * (run->deadline.seconds - stopwatch_seconds()) / stopping->solve_s;
    if (stopping->whole_tree && (double)stopping->whole_tree->tree.count <= solves)
        return estimate_on_tree(stopping, error);
    struct gap_plan plan = gap_plan(stopping->nodes, run->settings->check_paths);
    if (2 * gap_plan_solves(stopping->nodes, plan) > solves)
        plan = gap_plan_within(stopping->nodes, plan, solves);
    return estimate_by_sample(stopping, "gap check", plan, error);
}

bool stopping_conclude(struct stopping *stopping, struct error *error)
{
    struct run *run = stopping->run;
    if (risk_is_averse(&run->policy->risk) || isnan(run->bound) || stopping->estimated ||
        !run->settings->check_paths)
        return true;
    stopping->nodes->relaxed = false;
    if (estimate_in_time(stopping, error))
        return true;
    if (!run->cut_short)
        return false;
    /* A signal that comes during the estimate leaves time for a smaller one. */
    if (!isnan(run->estimate.mean) || !run->deadline.interrupted || !*run->deadline.interrupted)
        return true;
    run_allow_closing(run);
    return estimate_in_time(stopping, error) || run->cut_short;
}
