#include "benders.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

enum { WINDOW_STAGES = 192, WINDOW_SHIFT = 128, MAX_PASSES = 400, MAX_ROUNDS = 100 };

static const double RELATIVE_GAP = 1e-9;

struct stage {
    struct stage_solver *solver;
    struct cut_pool cuts;
    struct stage_solution solution;
    bool current; /* the solution is that of the present cuts and incoming state */
};

struct benders {
    size_t count, state_count;
    struct stage *stages;
    double *incoming; /* [stage][state] */
    bool stuck;
};

/* The stages from `first` up to `end`, which takes the cuts of its last stage on trust. */
struct window {
    size_t first, end;
};

struct benders *benders_create(const struct lp *const *stages, size_t count, size_t state_count,
                               struct error *error)
{
    struct benders *benders = allocate(1, sizeof *benders, error);
    if (!benders)
        return NULL;
    *benders = (struct benders){.count = count, .state_count = state_count};
    benders->stages = allocate(count, sizeof *benders->stages, error);
    benders->incoming = allocate(count * state_count, sizeof(double), error);
    bool created = benders->stages && benders->incoming;
    for (size_t t = 0; created && t < count; t++) {
        struct stage *stage = &benders->stages[t];
        stage->cuts.state_count = state_count;
        stage->solver = stage_solver_create(
            stages[t], state_count, &(struct future_term){&stage->cuts, 1}, 1, SOLVER_AUTO, error);
        created = stage->solver != NULL;
    }
    if (created)
        return benders;
    benders_free(benders);
    return NULL;
}

void benders_free(struct benders *benders)
{
    if (!benders)
        return;
    for (size_t t = 0; benders->stages && t < benders->count; t++) {
        stage_solver_free(benders->stages[t].solver);
        cut_pool_free(&benders->stages[t].cuts);
    }
    free(benders->stages);
    free(benders->incoming);
    free(benders);
}

static double *incoming_state(const struct benders *benders, size_t t)
{
    return benders->incoming + t * benders->state_count;
}

static void hand_state(struct benders *benders, size_t t, const double *state)
{
    double *incoming = incoming_state(benders, t);
    for (size_t k = 0; k < benders->state_count; k++) {
        benders->stages[t].current &= incoming[k] == state[k];
        incoming[k] = state[k];
    }
}

static bool solve_stage(struct benders *benders, size_t t, struct error *error)
{
    struct stage *stage = &benders->stages[t];
    if (stage->current)
        return true;
    if (!stage_solver_solve(stage->solver, incoming_state(benders, t), &stage->solution, error))
        return false;
    stage->current = stage->solution.status == LP_OPTIMAL;
    benders->stuck |= !stage->current;
    return true;
}

static bool forward_pass(struct benders *benders, struct window window, struct error *error)
{
    for (size_t t = window.first; t < window.end && !benders->stuck; t++) {
        if (t > window.first)
            hand_state(benders, t, benders->stages[t - 1].solution.values + benders->state_count);
        if (!solve_stage(benders, t, error))
            return false;
    }
    return true;
}

/* Whether the last forward pass cost no more than the cuts promised. */
static bool has_converged(const struct benders *benders, struct window window)
{
    double gap = 0, size = 0;
    for (size_t t = window.first; t < window.end; t++) {
        const struct stage *stage = &benders->stages[t];
        if (t + 1 < window.end) {
            if (stage->cuts.count == 0)
                return false;
            gap += stage[1].solution.objective - stage->solution.future_cost;
        }
        size += fabs(stage->solution.objective - stage->solution.future_cost);
    }
    return gap <= RELATIVE_GAP * size;
}

/* Sets *improved if any cut was added. */
static bool backward_pass(struct benders *benders, struct window window, bool *improved,
                          struct error *error)
{
    for (size_t t = window.end - 1; t > window.first; t--) {
        if (!solve_stage(benders, t, error))
            return false;
        if (benders->stuck)
            return true;
        const struct stage_solution *solution = &benders->stages[t].solution;
        struct stage *before = &benders->stages[t - 1];
        const double *trial = incoming_state(benders, t);
        double intercept = solution->objective, size = fabs(intercept);
        for (size_t k = 0; k < benders->state_count; k++) {
            intercept -= solution->slopes[k] * trial[k];
            size += fabs(solution->slopes[k] * trial[k]);
        }
        if (before->cuts.count > 0 &&
            solution->objective - cut_pool_value(&before->cuts, trial, NULL) <= 1e-13 * size)
            continue;
        if (!cut_pool_add(&before->cuts, intercept, solution->slopes, error))
            return false;
        before->current = false;
        *improved = true;
    }
    return true;
}

/* Sets *improved if any cut was added. */
static bool converge(struct benders *benders, struct window window, bool *improved,
                     struct error *error)
{
    for (size_t pass = 0; pass < MAX_PASSES; pass++) {
        bool added = false;
        if (!forward_pass(benders, window, error))
            return false;
        if (benders->stuck || has_converged(benders, window))
            return true;
        if (!backward_pass(benders, window, &added, error))
            return false;
        if (!added)
            return true;
        *improved = true;
    }
    /* One LP is then the quicker way, unless the sequence is long. */
    benders->stuck = benders->count <= WINDOW_STAGES;
    return true;
}

/* A gain late in a long sequence lifts every earlier stage's next cut above all its others, and
 * so undoes what they had learnt. Hence overlapping windows are converged from last to first. */
static bool converge_windows(struct benders *benders, bool *improved, struct error *error)
{
    for (size_t end = benders->count; !benders->stuck; end -= WINDOW_SHIFT) {
        struct window window = {end > WINDOW_STAGES ? end - WINDOW_STAGES : 0, end};
        if (!converge(benders, window, improved, error))
            return false;
        if (window.first == 0)
            break;
    }
    return true;
}

bool benders_solve(struct benders *benders, const double *initial, bool *found, struct error *error)
{
    struct window whole = {0, benders->count};
    hand_state(benders, 0, initial);
    benders->stuck = *found = false;
    for (size_t round = 0; round < MAX_ROUNDS && !*found; round++) {
        bool improved = false;
        if (!forward_pass(benders, whole, error))
            return false;
        *found = !benders->stuck && has_converged(benders, whole);
        if (!*found && !converge_windows(benders, &improved, error))
            return false;
        if (benders->stuck)
            return true;
        *found |= !improved;
    }
    return true;
}

struct stage_solution benders_stage(const struct benders *benders, size_t stage)
{
    return benders->stages[stage].solution;
}
