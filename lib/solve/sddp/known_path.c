#include "solve/sddp/known_path.h"

#include "common/memory.h"
#include "solve/sddp/backward_pass.h"
#include "solve/sddp/forward_pass.h"

#include <stdlib.h>
#include <string.h>

enum { WINDOW_STAGES = 192, WINDOW_SHIFT = 128, MAX_PASSES = 400, MAX_ROUNDS = 100 };

static const double RELATIVE_GAP = 1e-9;

struct known_path {
    struct policy policy; /* its program only borrows the LPs */
    double certainty;     /* every stage's transition matrix */
    struct run run;
    struct node_solvers nodes;
    struct backward_pass backward;
    struct visits visits;
    bool improved, stalled;
};

static bool borrow_stages(struct known_path *path, const struct lp *const *stages, size_t count,
                          struct error *error)
{
    struct program *program = &path->policy.model.program;
    program->lattice.stages = allocate(count, sizeof *program->lattice.stages, error);
    program->stages = allocate(count, sizeof *program->stages, error);
    program->initial_state = allocate(program->states.count, sizeof(double), error);
    if (!program->lattice.stages || !program->stages || !program->initial_state)
        return false;
    program->lattice.stage_count = count;
    path->certainty = 1;
    for (size_t t = 0; t < count; t++) {
        program->lattice.stages[t] =
            (struct lattice_stage){.node_count = 1, .arrival = &path->certainty};
        program->stages[t].nodes = (struct lp *)stages[t];
    }
    return true;
}

struct known_path *known_path_create(const struct lp *const *stages, size_t count,
                                     size_t state_count, struct error *error)
{
    struct known_path *path = allocate(1, sizeof *path, error);
    if (!path)
        return NULL;
    struct program *program = &path->policy.model.program;
    program->states.count = state_count;
    path->run.settings = &TRAINING_DEFAULTS;
    path->run.policy = &path->policy;
    path->run.program = program;
    path->run.deadline.seconds = INFINITY;
    if (borrow_stages(path, stages, count, error) &&
        policy_allocate_futures(&path->policy, &CUT_FUTURE, error) &&
        node_solvers_create(&path->nodes, &path->run, error) &&
        backward_pass_create(&path->backward, &path->nodes, error) &&
        visits_of_nodes(&path->visits, program, error))
        return path;
    known_path_free(path);
    return NULL;
}

void known_path_free(struct known_path *path)
{
    if (!path)
        return;
    visits_free(&path->visits);
    backward_pass_free(&path->backward);
    node_solvers_free(&path->nodes);
    futures_free(&path->policy.futures);
    free(path->policy.model.program.lattice.stages);
    free(path->policy.model.program.stages);
    free(path->policy.model.program.initial_state);
    free(path);
}

/* Follows the stages from `first` up to `end`, whose last cuts are taken on trust. They have
 * converged if they cost no more than their cuts promised. */
static bool follow(struct known_path *path, size_t first, size_t end, bool *converged,
                   struct error *error)
{
    path->visits.first_decided = first;
    path->visits.end = end;
    if (!forward_pass(&path->nodes, &path->visits, NULL, error))
        return false;
    /* One LP settles that sooner than feasibility cuts do. */
    *converged = path->stalled |= path->visits.infeasible;
    if (path->stalled)
        return true;
    double gap = 0, size = 0, promised = 0;
    for (size_t t = first; t < end; t++) {
        struct stage_solution solution = known_path_stage(path, t);
        gap += t > first ? solution.objective - promised : 0;
        size += fabs(solution.objective - solution.future_cost);
        promised = policy_cuts(&path->policy, t, 0)->count ? solution.future_cost : -INFINITY;
    }
    *converged = gap <= RELATIVE_GAP * size;
    return true;
}

static bool converge(struct known_path *path, size_t first, size_t end, struct error *error)
{
    for (size_t pass = 0; pass < MAX_PASSES; pass++) {
        bool converged;
        if (!follow(path, first, end, &converged, error) ||
            (!converged && !backward_pass(&path->backward, &path->visits, error)))
            return false;
        if (converged || !path->backward.improved)
            return true;
        path->improved = true;
    }
    /* One LP is then the quicker way, unless the sequence is long. */
    path->stalled |= path->policy.futures.stage_count <= WINDOW_STAGES;
    return true;
}

/* A gain late in a long sequence lifts every earlier stage's next cut above all its others, and
 * so undoes what they had learnt. Hence overlapping windows are converged from last to first. */
static bool solve_round(struct known_path *path, bool *found, struct error *error)
{
    size_t end = path->policy.futures.stage_count;
    path->improved = false;
    if (!follow(path, 0, end, found, error))
        return false;
    for (; !*found && end > WINDOW_STAGES; end -= WINDOW_SHIFT)
        if (!converge(path, end - WINDOW_STAGES, end, error))
            return false;
    if (*found || !converge(path, 0, end, error))
        return *found;
    return path->improved || follow(path, 0, path->policy.futures.stage_count, found, error);
}

bool known_path_solve(struct known_path *path, const double *initial, bool *found,
                      struct error *error)
{
    const struct program *program = path->run.program;
    memcpy(program->initial_state, initial, program->states.count * sizeof *initial);
    path->run.failed.status = LP_OPTIMAL;
    path->stalled = *found = false;
    for (size_t round = 0; round < MAX_ROUNDS && !*found && !path->stalled; round++) {
        if (!solve_round(path, found, error))
            return path->run.failed.status != LP_OPTIMAL;
        *found = !path->stalled && (*found || !path->improved);
    }
    return true;
}

struct stage_solution known_path_stage(const struct known_path *path, size_t stage)
{
    return node_latest(&path->nodes, stage, 0);
}
