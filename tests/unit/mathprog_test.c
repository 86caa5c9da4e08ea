#include "tests/unit/check.h"

#include "site/load/load.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/stage_solver.h"

static void check_node_needs_no_glpk(const struct program *program, const struct lp *lp)
{
    struct error error;
    struct stage_solution solution;
    struct stage_solver *solver =
        stage_solver_create(lp, program->states.count, NULL, 0, SOLVER_AUTO, &error);
    REQUIRE(solver && stage_solver_solve(solver, program->initial_state, &solution, &error));
    CHECK(solution.status == LP_OPTIMAL && !solution.by_glpk);
    stage_solver_free(solver);
}

static void check_example(const char *path, struct model_options *options, size_t state_count)
{
    struct error error;
    struct model model;
    REQUIRE(model_read(path, "data/models/day.csv", options, &model, &error));
    const struct program *program = &model.program;
    CHECK(program->states.count == state_count);
    for (size_t stage = 0; stage < program->lattice.stage_count; stage++)
        for (size_t node = 0; node < program->lattice.stages[stage].node_count; node++)
            check_node_needs_no_glpk(program, &program->stages[stage].nodes[node]);
    model_free(&model);
}

static void the_examples_use_the_dense_solver(void)
{
    static struct model_options options;
    check_example("data/models/storage.mod", &options, 1);
    check_example("data/models/ramp.mod", &options, 2);
    check_example("data/models/network.mod", &options, 1);
    options.overrides.items[options.overrides.count++] = "banks=5";
    check_example("data/models/storage.mod", &options, 5);
}

int main(void)
{
    RUN(the_examples_use_the_dense_solver);
    glpk_release_thread();
    return check_status();
}
