#include "by_node.h"

#include "common/memory.h"
#include "common/notice.h"
#include "outlook.h"
#include "site/control/decision.h"
#include "site/control/plan.h"
#include "site/storage_moves.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>
#include <string.h>

/* One of the three, made at the node's first visit. */
struct node_solver {
    struct stage_solver *solver;
    struct lp_plan *plan;
    struct plan *site_plan;
};

struct by_node {
    const struct policy *policy;
    const struct program *program;
    const struct batch *batch;
    size_t strategy;
    enum method method;
    struct outlook *outlook;      /* only for plans that are made from LPs */
    struct node_solver **solvers; /* [stage][node] */
    double *states;               /* [path][state] */
    size_t stage;
};

static bool prepare(struct by_node *run, struct error *error)
{
    const struct lattice *lattice = &run->program->lattice;
    run->solvers = allocate(lattice->stage_count, sizeof(struct node_solver *), error);
    run->states =
        allocate(run->batch->capacity * run->program->states.count, sizeof(double), error);
    if (!run->solvers || !run->states)
        return false;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        run->solvers[t] = allocate(lattice->stages[t].node_count, sizeof **run->solvers, error);
        if (!run->solvers[t])
            return false;
    }
    const struct storage_model *site = model_storage(&run->policy->model);
    if (!plans_for_mean(run->method) || (site && storage_moves_are_exact(site)))
        return true;
    run->outlook = outlook_create(run->program, error);
    return run->outlook != NULL;
}

struct by_node *by_node_create(const struct policy *policy, const struct batch *batch,
                               size_t strategy, struct error *error)
{
    struct by_node *run = allocate(1, sizeof *run, error);
    if (!run)
        return NULL;
    *run = (struct by_node){.policy = policy,
                            .program = &policy->model.program,
                            .batch = batch,
                            .strategy = strategy,
                            .method = batch->strategies->items[strategy].method};
    if (prepare(run, error))
        return run;
    by_node_free(run, NULL);
    return NULL;
}

static bool for_each_node(struct by_node *run, struct team *team, team_task *task,
                          struct error *error)
{
    const struct program *program = run->program;
    enum team_placement placement = stage_solver_placement(program->stages[run->stage].nodes,
                                                           program->states.count, SOLVER_AUTO);
    return team_for(team, placement, program->lattice.stages[run->stage].node_count, task, run,
                    error);
}

static bool free_solver(void *context, size_t node, struct error *error)
{
    (void)error;
    const struct by_node *run = context;
    stage_solver_free(run->solvers[run->stage][node].solver);
    lp_plan_free(run->solvers[run->stage][node].plan);
    plan_free(run->solvers[run->stage][node].site_plan);
    return true;
}

void by_node_free(struct by_node *run, struct team *team)
{
    if (!run)
        return;
    struct error unused;
    for (run->stage = 0; run->solvers && run->stage < run->batch->stage_count; run->stage++) {
        if (run->solvers[run->stage])
            for_each_node(run, team, free_solver, &unused);
        free(run->solvers[run->stage]);
    }
    outlook_free(run->outlook);
    free(run->solvers);
    free(run->states);
    free(run);
}

static struct lp_plan *plan_ahead(const struct by_node *run, size_t node, struct forecast *forecast,
                                  struct error *error)
{
    const struct lp *const *stages =
        forecast_from(forecast, run->stage, &run->program->stages[run->stage].nodes[node],
                      &(struct node_weight){node, 1}, run->method == BY_FORECAST ? 1 : 0);
    return lp_plan_create(stages, run->batch->stage_count - run->stage, run->program->states.count,
                          1, error);
}

/* A plan may go on using *forecast, which the caller frees. */
static bool make_solver(const struct by_node *run, size_t node, struct forecast **forecast,
                        struct error *error)
{
    struct node_solver *own = &run->solvers[run->stage][node];
    if (run->outlook) {
        *forecast = forecast_create(run->outlook, error);
        own->plan = *forecast ? plan_ahead(run, node, *forecast, error) : NULL;
    } else if (plans_for_mean(run->method)) {
        struct place place = {run->stage, run->method == BY_FORECAST,
                              &(struct node_weight){node, 1}, false};
        own->site_plan = plan_for_means(model_storage(&run->policy->model), &run->program->lattice,
                                        place, error);
    } else {
        struct future_term future = {policy_cuts(run->policy, run->stage, node), 1};
        own->solver = stage_solver_create(&run->program->stages[run->stage].nodes[node],
                                          run->program->states.count, &future,
                                          run->method == BY_FUTURES ? 1 : 0, SOLVER_AUTO, error);
    }
    return own->plan || own->site_plan || own->solver;
}

static bool explain(const struct by_node *run, size_t path, size_t node, const double *state,
                    enum lp_status status, struct error *error)
{
    const char *name = run->batch->strategies->items[run->strategy].name;
    program_explain(run->program, run->stage, node, state, status, error);
    return fail_within(error, "%s, path %zu%s", name, run->batch->first + path + 1,
                       run->outlook ? ", planning for the mean of the later stages" : "");
}

static bool goes_by_moves(const struct by_node *run)
{
    return run->method == BY_FUTURES && run->policy->futures.kind != &CUT_FUTURE;
}

static bool decide_site(const struct by_node *run, size_t node, double *state,
                        const struct recorder *recorder, double *values, struct error *error)
{
    const struct plan *plan = run->solvers[run->stage][node].site_plan;
    struct place place = {run->stage, 1, &(struct node_weight){node, 1}, true};
    if (!(plan ? plan_decide(plan, FIRST_PLACE, state, recorder->step, error)
               : decide_step(&run->policy->futures, place, SOLVER_AUTO, state, recorder->step,
                             error)))
        return false;
    record_step(recorder, run->stage, values);
    memcpy(state, recorder->step->state, run->program->states.count * sizeof *state);
    return true;
}

static bool decide(const struct by_node *run, size_t path, size_t node,
                   const struct recorder *recorder, struct error *error)
{
    const struct node_solver *own = &run->solvers[run->stage][node];
    double *state = run->states + path * run->program->states.count;
    double *values = batch_values(run->batch, path, run->strategy);
    if (recorder->step && (own->site_plan || goes_by_moves(run)))
        return decide_site(run, node, state, recorder, values, error);
    struct stage_solution solution;
    if (own->plan ? !lp_plan_decide(own->plan, 0, state, &solution, error)
                  : !stage_solver_solve(own->solver, state, &solution, error))
        return false;
    if (solution.status != LP_OPTIMAL)
        return explain(run, path, node, state, solution.status, error);
    record_solution(recorder, run->stage, node, &solution, state, values);
    return true;
}

static bool visit_node(void *context, size_t node, struct error *error)
{
    const struct by_node *run = context;
    struct node_solver *own = &run->solvers[run->stage][node];
    struct forecast *forecast = NULL;
    struct recorder recorder;
    bool succeeded =
        recorder_open(&recorder, run->batch->columns, model_storage(&run->policy->model), error);
    if (succeeded && recorder.step)
        storage_step_set_node(recorder.step, &run->program->lattice, run->stage, node);
    for (size_t path = 0; succeeded && path < run->batch->count; path++)
        if (batch_nodes(run->batch, path)[run->stage] == node)
            succeeded = (own->solver || own->plan || own->site_plan || goes_by_moves(run) ||
                         make_solver(run, node, &forecast, error)) &&
                        decide(run, path, node, &recorder, error);
    /* Keeping every node's LP of the whole future would take gigabytes. */
    if (own->plan && !lp_plan_has_futures(own->plan)) {
        lp_plan_free(own->plan);
        own->plan = NULL;
    }
    forecast_free(forecast);
    recorder_close(&recorder);
    return succeeded;
}

bool by_node_simulate(struct by_node *run, struct team *team, struct error *error)
{
    size_t state_count = run->program->states.count;
    for (size_t path = 0; path < run->batch->count; path++)
        memcpy(run->states + path * state_count, run->program->initial_state,
               state_count * sizeof *run->states);
    for (run->stage = 0; run->stage < run->batch->stage_count; run->stage++) {
        if (!for_each_node(run, team, visit_node, error))
            return false;
        notice_progress("%zu of %zu paths; the next are at stage %zu", run->batch->first,
                        run->batch->total, run->stage + 1);
    }
    return true;
}
