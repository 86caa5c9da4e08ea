/* Whether a sampled gap can be trusted, judged over many seeds on a tree that is too large for
 * the trainer to follow but small enough for this test to. */
#include "check.h"
#include "site/load/load.h"
#include "solve/lp/glpk_session.h"
#include "solve/sddp/train.h"

#include <stdlib.h>
#include <string.h>

enum { STAGES = 16, NODES = 2, STATES = 3, SEEDS = 100 };

static const char SYSTEM[] =
    "[system]\nlost_load_cost = 1000\n"
    "[battery a]\nenergy = 300\ncharge_power = 200\ndischarge_power = 200\ncharge_efficiency = "
    "0.98\n"
    "[battery b]\nenergy = 700\ncharge_power = 150\ndischarge_power = 150\ncharge_efficiency = "
    "0.9\n"
    "[battery c]\nenergy = 900\ncharge_power = 90\ndischarge_power = 70\ncharge_efficiency = 0.8\n"
    "[generator diesel]\nmax_power = 250\ncost = 100:180, 250:260\n"
    "[import grid]\nmax_power = 200\ncost = 100\n";

static void make_policy(struct policy *policy)
{
    struct error error;
    struct lattice *lattice = &policy->model.program.lattice;
    struct random random = random_stream(1, "gap test", 0);
    size_t counts[STAGES];
    for (size_t t = 0; t < STAGES; t++)
        counts[t] = t ? NODES : 1;
    REQUIRE(names_add(&lattice->columns, "net_load_mw", &error) == 0 &&
            lattice_allocate(lattice, STAGES, counts, &error));
    lattice_arrival(lattice, 0, 0)[0] = 1;
    for (size_t t = 0; t < STAGES; t++) {
        for (size_t node = 0; node < counts[t]; node++)
            *lattice_data(lattice, t, node) = 100 - 330 * sin(0.7 * (double)t) +
                                              260 * (double)node + random_between(&random, -40, 40);
        for (size_t from = 0; t && from < counts[t - 1]; from++) {
            double *arrival = lattice_arrival(lattice, t, from);
            arrival[from] = random_between(&random, 0.5, 0.8);
            arrival[1 - from] = 1 - arrival[from];
        }
    }
    policy->model.source_format = &SYSTEM_SOURCE;
    policy->model.source = storage_model_create(SYSTEM, "system", NULL, 0, true, &error);
    REQUIRE(model_storage(&policy->model) &&
            storage_model_build(model_storage(&policy->model), &policy->model.program, &error) &&
            policy_allocate_futures(policy, &CUT_FUTURE, &error));
}

/* The expected cost of the stages from `stage` on, over every path. */
static double cost_from(const struct program *program, struct stage_solver *solvers[STAGES][NODES],
                        size_t stage, size_t from, const double *incoming)
{
    double cost = 0, outgoing[STATES];
    for (size_t node = 0; stage < STAGES && node < program->lattice.stages[stage].node_count;
         node++) {
        struct stage_solution solution;
        struct error error;
        REQUIRE(stage_solver_solve(solvers[stage][node], incoming, &solution, &error));
        memcpy(outgoing, solution.values + STATES, sizeof outgoing);
        double own = lp_cost(&program->stages[stage].nodes[node], solution.values);
        cost += lattice_arrival(&program->lattice, stage, from)[node] *
                (own + cost_from(program, solvers, stage + 1, node, outgoing));
    }
    return cost;
}

static double true_cost(const struct policy *policy)
{
    const struct program *program = &policy->model.program;
    struct stage_solver *solvers[STAGES][NODES] = {{NULL}};
    struct error error;
    for (size_t t = 0; t < STAGES; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
            REQUIRE(solvers[t][node] =
                        stage_solver_create(&program->stages[t].nodes[node], STATES,
                                            &(struct future_term){policy_cuts(policy, t, node), 1},
                                            1, SOLVER_AUTO, &error));
    double cost = cost_from(program, solvers, 0, 0, program->initial_state);
    for (size_t t = 0; t < STAGES; t++)
        for (size_t node = 0; node < NODES; node++)
            stage_solver_free(solvers[t][node]);
    return cost;
}

/* For that many iterations, or with 0 until the gap is 0.1 %. */
static struct training_summary train_for(size_t iterations, size_t seed, double *cost)
{
    struct training_settings settings = TRAINING_DEFAULTS;
    settings.threads = 1;
    settings.seed = seed;
    settings.explore_share = 0.1;
    if (iterations) {
        settings.rule = STOP_NEVER;
        settings.max_iterations = iterations;
        settings.check_paths = 100;
    }
    struct policy policy = {0};
    struct error error;
    make_policy(&policy);
    struct run run = {.settings = &settings, .policy = &policy};
    REQUIRE(train(&run, &error));
    struct training_summary summary = policy.training;
    *cost = true_cost(&policy);
    policy_free(&policy);
    return summary;
}

/* 95 % of 100 has a standard deviation of 2.2. Always covering would mean too wide an interval. */
static void check_coverage(size_t covered)
{
    printf("# the interval covered the policy's cost for %zu of %d seeds\n", covered, SEEDS);
    CHECK(covered >= 89 && covered < SEEDS);
}

static void the_interval_covers_the_cost_of_an_unfinished_policy(void)
{
    size_t covered = 0;
    for (size_t seed = 1; seed <= SEEDS; seed++) {
        double cost;
        struct training_summary summary = train_for(5, seed, &cost);
        CHECK(!summary.certain);
        covered += fabs(cost - summary.estimate) <= summary.halfwidth;
    }
    check_coverage(covered);
}

/* The optimum lies between any bound and any policy's cost, so this needs no figure for it. */
static void a_stop_on_the_gap_is_within_that_gap(void)
{
    size_t covered = 0;
    double highest_bound = 0, lowest_cost = INFINITY, widest = 0;
    for (size_t seed = 1; seed <= SEEDS; seed++) {
        double cost;
        struct training_summary summary = train_for(0, seed, &cost);
        CHECK(strcmp(summary.stop_reason, "gap reached") == 0);
        covered += fabs(cost - summary.estimate) <= summary.halfwidth;
        widest = fmax(widest, cost / summary.bound - 1);
        highest_bound = fmax(highest_bound, summary.bound);
        lowest_cost = fmin(lowest_cost, cost);
    }
    printf("# the widest true gap was %.4f %%\n", 100 * widest);
    CHECK(widest <= 0.001 && highest_bound <= lowest_cost);
    check_coverage(covered);
}

int main(void)
{
    RUN(the_interval_covers_the_cost_of_an_unfinished_policy);
    RUN(a_stop_on_the_gap_is_within_that_gap);
    glpk_release_thread();
    return check_status();
}
