/* A stage with its integers, by GLPK's branch and bound. Each solve starts afresh, so its answer
 * depends on nothing but the problem. */
#include "solve/lp/glpk_problem.h"
#include "solve/lp/glpk_session.h"

#include <math.h>

/* A count rather than a clock ends a hard search, so that results repeat. */
enum { MOST_BRANCHES = 100000 };

struct search {
    struct glpk_problem *problem;
    double *values;
    bool frees_incoming;
    size_t branches;
    int status;   /* GLPK's, of the best integer solution */
    double bound; /* scaled */
    double future_cost;
};

static void steer(glp_tree *tree, void *context)
{
    struct search *search = context;
    if (glp_ios_reason(tree) == GLP_IROWGEN)
        glpk_problem_add_violated_cut(search->problem);
    /* This reason comes once for each branch, also where GLPK dives without choosing. */
    if (glp_ios_reason(tree) == GLP_IPREPRO &&
        (++search->branches > MOST_BRANCHES || deadline_passed(search->problem->stage.deadline))) {
        search->bound = fmax(search->bound, glp_ios_node_bound(tree, glp_ios_best_node(tree)));
        glp_ios_terminate(tree);
    }
}

static bool is_integer(const struct search *search, size_t column)
{
    const struct stage_problem *stage = &search->problem->stage;
    return stage->lp->columns[column].integer &&
           (search->frees_incoming || column >= stage->future.state_count);
}

static void set_bounds(void *context)
{
    const struct search *search = context;
    const struct stage_problem *stage = &search->problem->stage;
    for (size_t j = search->frees_incoming ? 0 : stage->future.state_count;
         j < stage->lp->column_count; j++) {
        struct lp_column column = lp_tightened(stage->lp->columns[j]);
        glpk_problem_set_bounds(search->problem, j, column.lower, column.upper);
        if (column.integer)
            glp_set_col_kind(search->problem->glpk, (int)j + 1, GLP_IV);
    }
}

/* Takes the best solution, and fixes the integers there. */
static void take_solution(struct search *search)
{
    struct glpk_problem *problem = search->problem;
    size_t count = problem->stage.lp->column_count;
    for (size_t j = 0; j < count; j++) {
        double value = glp_mip_col_val(problem->glpk, (int)j + 1) * problem->units.column[j];
        search->values[j] = value;
        if (is_integer(search, j))
            glpk_problem_set_bounds(problem, j, value, value);
    }
    search->future_cost = glp_mip_col_val(problem->glpk, (int)count + 1) * problem->units.objective;
}

static void branch_and_bound(void *context)
{
    struct search *search = context;
    glp_prob *glpk = search->problem->glpk;
    glp_iocp settings;
    glp_init_iocp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.tol_int = 1e-8; /* a switch that is nearly off must let nearly nothing through */
    settings.tol_obj = 1e-10;
    settings.sr_heur = GLP_OFF; /* it would accept solutions without asking for their cuts */
    settings.cb_func = steer;
    settings.cb_info = search;
    search->bound = glp_get_obj_val(glpk);
    int code = glp_intopt(glpk, &settings);
    search->status = code == 0 || code == GLP_ESTOP ? glp_mip_status(glpk) : GLP_UNDEF;
    if (search->status == GLP_OPT || search->status == GLP_FEAS)
        take_solution(search);
}

/* With the integers fixed, the LP gives exact values and the duals. Should rounding have made it
 * infeasible, the search's own solution stands, with the duals of the relaxation. */
static bool finish(struct search *search, struct stage_problem *stage, struct error *error)
{
    enum lp_status status = LP_STOPPED;
    stage->future_cost = search->future_cost;
    if (!(search->frees_incoming ? glpk_problem_solve : glpk_problem_decide)(search->problem, NULL,
                                                                             &status, error))
        return false;
    if (status == LP_OPTIMAL)
        stage->future_cost =
            glpk_problem_read(search->problem, stage->values, stage->reduced_costs, stage->duals);
    return true;
}

static bool solve(struct search *search, struct stage_problem *stage, const double *incoming,
                  bool break_ties, enum lp_status *status, struct error *error)
{
    struct glpk_problem *problem = search->problem;
    if (!glpk_guarded(set_bounds, search, error))
        return false;
    glpk_problem_lean(problem, break_ties);
    if (!glpk_problem_solve(problem, incoming, status, error))
        return false;
    if (*status == LP_UNBOUNDED && break_ties) /* perhaps by the lean alone */
        return solve(search, stage, incoming, false, status, error);
    if (*status != LP_OPTIMAL)
        return true;
    glpk_problem_read(problem, stage->values, stage->reduced_costs, stage->duals);
    if (!glpk_guarded(branch_and_bound, search, error))
        return false;
    *status = search->status == GLP_NOFEAS                                    ? LP_INFEASIBLE
              : search->status != GLP_OPT && deadline_passed(stage->deadline) ? LP_STOPPED
                                                                              : LP_OPTIMAL;
    if (*status != LP_OPTIMAL)
        return true;
    if (search->status == GLP_UNDEF)
        return fail(error,
                    "no whole-number solution turned up in %d branches; bound the integer "
                    "variables, or use fewer",
                    MOST_BRANCHES);
    glpk_problem_lean(problem, false);
    return finish(search, stage, error);
}

bool glpk_solve_integer(struct stage_problem *problem, const double *incoming, bool break_ties,
                        enum lp_status *status, double *bound, struct error *error)
{
    struct search search = {.problem = glpk_problem_create(problem->lp, problem->future, error),
                            .values = problem->values,
                            .frees_incoming = !incoming};
    if (!search.problem)
        return false;
    search.problem->stage.deadline = problem->deadline;
    search.problem->cautious = true;
    bool solved = solve(&search, problem, incoming, break_ties, status, error);
    if (solved && *status == LP_OPTIMAL) {
        *bound = lp_cost(problem->lp, problem->values) + problem->future_cost;
        if (search.status != GLP_OPT)
            *bound = fmin(*bound,
                          problem->lp->constant + search.bound * search.problem->units.objective);
    }
    glpk_problem_free(search.problem);
    return solved;
}
