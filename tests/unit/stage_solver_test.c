/* The stage solver on small LPs whose answers are known. */
#include "check.h"
#include "random_stage.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/lp_solve.h"
#include "solve/lp/scaling.h"

#include <float.h>
#include <math.h>

/* The stage needs 2 a + b >= 10, and from (1, 3) raising a by 2.5 is the shortest way there. */
static void infeasibility_is_the_distance_to_a_feasible_state(void)
{
    struct lp lp = {0};
    struct error error;
    for (size_t j = 0; j < 4; j++)
        lp_add_column(&lp, 0, 4, 7);
    lp_add_row(&lp, 6, INFINITY);
    lp_add_entry(&lp, 0, 2);
    lp_add_entry(&lp, 1, 1);
    lp_add_entry(&lp, 2, -1);
    struct cut_pool pool = {.state_count = 2};
    REQUIRE(cut_pool_add(&pool, 50, (double[]){1, 1}, &error) &&
            cut_pool_add_feasibility(&pool, 4, (double[]){-1, 0}, &error));
    for (int choice = SOLVER_AUTO; choice <= SOLVER_GLPK; choice++) {
        struct stage_solution found;
        struct stage_solver *solver = stage_solver_create(&lp, 2, &(struct future_term){&pool, 1},
                                                          1, (enum solver_choice)choice, &error);
        REQUIRE(solver && stage_solver_solve(solver, (double[]){1, 3}, &found, &error));
        CHECK(found.status == LP_INFEASIBLE && found.by_glpk == (choice == SOLVER_GLPK));
        REQUIRE(stage_solver_infeasibility(solver, (double[]){1, 3}, &found, &error));
        CHECK_NEAR(found.objective, 2.5, 1e-12);
        CHECK(found.slopes[0] == -1 && found.slopes[1] == -0.5 && found.values[0] == 3.5);
        stage_solver_free(solver);
    }
    cut_pool_free(&pool);
    lp_free(&lp);
}

/* Even numbers never sum to 41, which branching takes for ever to find out: in a wide tree if they
 * are many, and in one endless dive if they have no bounds. */
static void interrupt_search(size_t count, double lower, double upper)
{
    struct lp lp = {0};
    struct error error;
    struct stage_solution found;
    lp_add_row(&lp, 41, 41);
    for (size_t j = 0; j < count; j++)
        lp_add_entry(&lp, lp_add_integer_column(&lp, lower, upper, 1), j % 2 ? -2 : 2);
    struct stage_solver *solver = stage_solver_create(&lp, 0, NULL, 0, SOLVER_AUTO, &error);
    REQUIRE(solver);
    const struct deadline deadlines[] = {{INFINITY, &(sig_atomic_t){1}},
                                         {stopwatch_seconds() + 0.02, NULL}};
    for (size_t i = 0; i < 2; i++) {
        stage_solver_set_deadline(solver, &deadlines[i]);
        CHECK(stage_solver_solve(solver, (double[]){0}, &found, &error) &&
              found.status == LP_STOPPED);
    }
    stage_solver_free(solver);
    lp_free(&lp);
}

static void a_deadline_ends_a_search(void)
{
    interrupt_search(120, 0, 1);
    interrupt_search(2, 0, INFINITY);
}

/* Buying and selling without limit at one price, as in a gas store. */
static void a_free_direction_of_no_cost_stays_with_the_dense_solver(void)
{
    struct lp lp = {0};
    struct error error;
    lp_add_column(&lp, 0, 1, 0);
    lp_add_column(&lp, 0, 0.6, 0);
    lp_add_row(&lp, 0, 0);
    lp_add_entry(&lp, 0, 1);
    lp_add_entry(&lp, 1, -1);
    lp_add_entry(&lp, lp_add_column(&lp, 0, INFINITY, 7.112), 1);
    lp_add_entry(&lp, lp_add_column(&lp, 0, INFINITY, -7.112), -1);
    struct cut_pool pool = {.state_count = 1};
    REQUIRE(cut_pool_add(&pool, 0, &(double){-9}, &error));
    struct stage_solver *solver =
        stage_solver_create(&lp, 1, &(struct future_term){&pool, 1}, 1, SOLVER_AUTO, &error);
    for (int tenths = 0; tenths <= 10; tenths += 2) {
        struct stage_solution found;
        double stock = tenths / 10.0;
        REQUIRE(solver && stage_solver_solve(solver, &stock, &found, &error));
        CHECK(found.status == LP_OPTIMAL && !found.by_glpk &&
              found.values[2] + found.values[3] < 1);
        CHECK_NEAR(found.objective, 7.112 * (0.6 - stock) - 9 * 0.6, 1e-12);
    }
    stage_solver_free(solver);
    cut_pool_free(&pool);
    lp_free(&lp);
}

/* Any split of the stock between two like stores is optimal. */
static void ties_go_the_same_way_from_any_start(void)
{
    struct lp lp = {0};
    struct error error;
    for (size_t j = 0; j < 4; j++)
        lp_add_column(&lp, 0, 7, 0);
    lp_add_row(&lp, -INFINITY, 0);
    for (size_t j = 0; j < 4; j++)
        lp_add_entry(&lp, j, j < 2 ? -1 : 1);
    for (int choice = SOLVER_AUTO; choice <= SOLVER_GLPK; choice++) {
        struct stage_solver *solver =
            stage_solver_create(&lp, 2, NULL, 0, (enum solver_choice)choice, &error);
        const double stocks[][2] = {{3, 2}, {7, 6}, {0, 0}, {4, 5}, {2, 3}};
        for (size_t i = 0; i < 5; i++) {
            struct stage_solution found;
            double total = stocks[i][0] + stocks[i][1];
            REQUIRE(solver && stage_solver_solve(solver, stocks[i], &found, &error));
            CHECK_NEAR(found.values[3], fmin(7, total), 1e-12);
            CHECK_NEAR(found.values[2], fmax(0, total - 7), 1e-12);
            CHECK(found.objective == 0 && found.slopes[0] == 0 && found.duals[0] == 0);
        }
        stage_solver_free(solver);
    }
    lp_free(&lp);
}

/* To fill the store costs nothing and gains nothing. */
static void a_state_may_ask_for_ties_to_go_down(void)
{
    for (int choice = SOLVER_AUTO; choice <= SOLVER_GLPK; choice++)
        for (int leans_down = 0; leans_down <= 1; leans_down++) {
            struct lp lp = {0};
            struct error error;
            struct stage_solution found;
            lp_add_column(&lp, 0, 7, 0);
            lp_copy_column(&lp, (struct lp_column){0, 7, .leans_down = leans_down});
            lp_add_row(&lp, 0, INFINITY);
            lp_add_entry(&lp, 0, -1);
            lp_add_entry(&lp, 1, 1);
            struct stage_solver *solver =
                stage_solver_create(&lp, 1, NULL, 0, (enum solver_choice)choice, &error);
            REQUIRE(solver && stage_solver_solve(solver, &(double){3}, &found, &error));
            CHECK_NEAR(found.values[1], leans_down ? 3 : 7, 1e-12);
            stage_solver_free(solver);
            lp_free(&lp);
        }
}

/* Buy at j + 1, at most 2 from each seller: 701 units cost 2 (1 + ... + 350) + 351. The limits are
 * rows, which decide whether the dense solver takes the LP. */
static void buy_from(size_t sellers, enum team_placement placement)
{
    struct lp lp = {0};
    struct error error;
    lp_add_row(&lp, 701, INFINITY);
    for (size_t j = 0; j < sellers; j++)
        lp_add_entry(&lp, lp_add_column(&lp, 0, INFINITY, (double)j + 1), 1);
    for (size_t j = 0; j < sellers; j++) {
        lp_add_row(&lp, -INFINITY, 2);
        lp_add_entry(&lp, j, 1);
    }
    struct stage_solver *solver = stage_solver_create(&lp, 0, NULL, 0, SOLVER_AUTO, &error);
    struct stage_solution found;
    struct lp_solution whole = {0};
    REQUIRE(solver && stage_solver_solve(solver, NULL, &found, &error) &&
            lp_solve(&lp, &whole, &error));
    CHECK(found.by_glpk == (placement == TEAM_PINNED));
    CHECK(stage_solver_placement(&lp, 0, SOLVER_AUTO) == placement);
    CHECK_NEAR(found.objective, 350 * 351 + 351, 1e-6);
    CHECK_NEAR(whole.objective, 350 * 351 + 351, 1e-6);
    CHECK_NEAR(whole.duals[0], 351, 1e-9);
    stage_solver_free(solver);
    lp_solution_free(&whole);
    lp_free(&lp);
}

static void only_a_very_large_lp_goes_to_glpk(void)
{
    buy_from(400, TEAM_ANYWHERE);
    buy_from(2000, TEAM_PINNED);
}

/* The sizes are those of a national hydro-thermal system: token costs on spill and exchange, fuel,
 * a penalty, and a future that costs 2e8. Rounding in its cuts must stay below the tolerances. */
static void a_token_cost_does_not_blow_up_the_cuts(void)
{
    const double costs[] = {0.0005, 0.001, 19, 120, 350, 940, 5800};
    const double limits[] = {0.7, 36, 260, 650, 1350, 45000, 200000};
    double column_units[7], row_unit;
    struct lp lp = {0};
    lp_add_row(&lp, 45515, 45515);
    for (size_t j = 0; j < 7; j++)
        lp_add_entry(&lp, lp_add_column(&lp, 0, limits[j], costs[j]), 1);
    struct lp_units units = {column_units, .row = &row_unit};
    lp_choose_units(&lp, &units);
    CHECK(2e8 / units.objective * DBL_EPSILON < 1e-8);
    CHECK(costs[6] * column_units[6] / units.objective < 1e5);
    CHECK(costs[0] * column_units[0] / units.objective > 1e4 * units.lean);
    lp_free(&lp);
}

static void nodes_share_only_what_is_equal(void)
{
    struct lp nodes[2] = {{0}};
    for (size_t node = 0; node < 2; node++) {
        lp_add_row(&nodes[node], (double)node + 3, INFINITY);
        lp_add_entry(&nodes[node], lp_add_column(&nodes[node], 0, 9, 2), 1.5);
    }
    lp_share(&nodes[1], &nodes[0]);
    CHECK(nodes[1].columns == nodes[0].columns && nodes[1].entries == nodes[0].entries);
    CHECK_NEAR(optimum_of(&nodes[0]), 2 * 3 / 1.5, 1e-12);
    CHECK_NEAR(optimum_of(&nodes[1]), 2 * 4 / 1.5, 1e-12);
    lp_free(&nodes[0]);
    lp_free(&nodes[1]);
}

static void numbers_that_are_not_finite_are_refused(void)
{
    const struct lp_column bad[] = {{NAN, 1, .cost = 2},
                                    {0, NAN, .cost = 2},
                                    {0, 1, .cost = INFINITY},
                                    {INFINITY, INFINITY, .cost = 2}};
    struct error error;
    struct lp lp = {0};
    for (size_t i = 0; i < 4; i++) {
        lp_clear(&lp);
        lp_add_column(&lp, bad[i].lower, bad[i].upper, bad[i].cost);
        CHECK(!lp_check(&lp, &error));
    }
    lp_clear(&lp);
    lp_add_column(&lp, 0, 3, 2);
    lp_add_column(&lp, 0, 3, 2);
    REQUIRE(lp_check(&lp, &error));
    struct stage_solver *solver = stage_solver_create(&lp, 1, NULL, 0, SOLVER_AUTO, &error);
    struct stage_solution found;
    CHECK(solver && !stage_solver_solve(solver, &(double){NAN}, &found, &error));
    stage_solver_free(solver);
    lp_free(&lp);
}

int main(void)
{
    RUN(infeasibility_is_the_distance_to_a_feasible_state);
    RUN(a_deadline_ends_a_search);
    RUN(a_free_direction_of_no_cost_stays_with_the_dense_solver);
    RUN(ties_go_the_same_way_from_any_start);
    RUN(a_state_may_ask_for_ties_to_go_down);
    RUN(only_a_very_large_lp_goes_to_glpk);
    RUN(a_token_cost_does_not_blow_up_the_cuts);
    RUN(nodes_share_only_what_is_equal);
    RUN(numbers_that_are_not_finite_are_refused);
    glpk_release_thread();
    return check_status();
}
