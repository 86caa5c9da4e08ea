/* The dense solver against GLPK, and both against the LP with all its cuts written out, on seeded
 * random LPs of every awkward kind. */
#include "check.h"
#include "random_stage.h"
#include "solve/lp/glpk_session.h"

#include <math.h>
#include <stdio.h>

enum { SOLVES_EACH = 6 };

struct tally {
    size_t ended[3], by_dense;
};

static void check_optimum(const struct instance *in, const struct stage_solution *found,
                          double optimum)
{
    if (isinf(optimum))
        CHECK(found->status == (optimum > 0 ? LP_INFEASIBLE : LP_UNBOUNDED));
    else if (CHECK(found->status == LP_OPTIMAL))
        CHECK_NEAR(found->objective, optimum, 1e-6 * (in->cost_unit + fabs(optimum)));
}

/* Recomputed from the LP and the pools, whichever solver found the point. */
static void check_feasible(const struct instance *in, const double *incoming,
                           const struct stage_solution *found)
{
    const struct lp *lp = &in->lp;
    for (size_t j = 0; j < lp->column_count; j++) {
        double lower = j < in->states ? incoming[j] : lp->columns[j].lower;
        double upper = j < in->states ? incoming[j] : lp->columns[j].upper;
        CHECK(found->values[j] >= lower - 1e-6 * in->unit[j] &&
              found->values[j] <= upper + 1e-6 * in->unit[j]);
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        double sum = 0, size = 0;
        for (size_t k = row->first; k < row->first + row->count; k++) {
            const struct lp_entry *e = &lp->entries[k];
            sum += e->value * found->values[e->column];
            size += fabs(e->value) * (fabs(found->values[e->column]) + in->unit[e->column]);
        }
        CHECK(sum >= row->lower - 1e-6 * size && sum <= row->upper + 1e-6 * size);
    }
    double future = 0;
    for (size_t i = 0; i < in->term_count; i++)
        future +=
            in->terms[i].weight * cut_pool_value(&in->pools[i], found->values + in->states, NULL);
    CHECK_NEAR(found->future_cost, future, 1e-6 * (in->cost_unit + fabs(future)));
}

/* The slopes make a cut, which must lie below the optimum at every other state. */
static void check_cut(const struct instance *in, const double *incoming,
                      const struct stage_solution *found, struct stage_solver *reference)
{
    struct error error;
    struct stage_solution other;
    double moved[MOST_STATES], cut = found->objective;
    for (size_t k = 0; k < in->states; k++) {
        moved[k] = incoming[k] + (k % 2 ? 0.37 : -0.21) * in->unit[k];
        cut += found->slopes[k] * (moved[k] - incoming[k]);
    }
    REQUIRE(stage_solver_evaluate(reference, moved, &other, &error));
    CHECK(other.status != LP_OPTIMAL ||
          cut <= other.objective + 1e-6 * (in->cost_unit + fabs(cut)));
}

static void compare_solvers(struct instance *in, struct tally *tally)
{
    struct error error;
    struct stage_solver *dense =
        stage_solver_create(&in->lp, in->states, in->terms, in->term_count, SOLVER_AUTO, &error);
    struct stage_solver *glpk =
        stage_solver_create(&in->lp, in->states, in->terms, in->term_count, SOLVER_GLPK, &error);
    REQUIRE(dense && glpk);
    for (size_t solve = 0; solve < SOLVES_EACH; solve++) {
        double incoming[MOST_STATES];
        for (size_t k = 0; k < in->states; k++)
            incoming[k] = draw(in, -2, 2) * in->unit[k];
        struct stage_solution found, expected;
        REQUIRE(stage_solver_solve(dense, incoming, &found, &error));
        REQUIRE(stage_solver_solve(glpk, incoming, &expected, &error));
        tally->ended[expected.status]++;
        tally->by_dense += !found.by_glpk && found.status == LP_OPTIMAL;
        if (CHECK(found.status == expected.status) && found.status == LP_OPTIMAL) {
            CHECK_NEAR(found.objective, expected.objective,
                       1e-7 * (in->cost_unit + fabs(expected.objective)));
            check_feasible(in, incoming, &found);
            check_cut(in, incoming, &found, glpk);
        }
        if (solve == 3) /* cuts come and go between solves */
            cut_pool_retain(&in->pools[0], NULL);
        add_cuts(in, solve % 3);
    }
    stage_solver_free(dense);
    stage_solver_free(glpk);
}

static void compare_on(enum kind kind)
{
    struct tally tally = {{0}, 0};
    for (uint64_t index = 0; index < 1500; index++) {
        struct instance in;
        make_instance(&in, kind, index);
        compare_solvers(&in, &tally);
        free_instance(&in);
    }
    printf("# %zu optimal (%zu by the dense solver), %zu infeasible, %zu unbounded\n",
           tally.ended[LP_OPTIMAL], tally.by_dense, tally.ended[LP_INFEASIBLE],
           tally.ended[LP_UNBOUNDED]);
    CHECK(tally.ended[LP_OPTIMAL] > 2000 && tally.ended[LP_INFEASIBLE] > 100 &&
          tally.ended[LP_UNBOUNDED] > 100);
    CHECK(10 * tally.by_dense > 9 * tally.ended[LP_OPTIMAL]);
}

static void solvers_agree_on_plain_lps(void)
{
    compare_on(PLAIN);
}

static void solvers_agree_on_degenerate_lps(void)
{
    compare_on(DEGENERATE);
}

static void solvers_agree_on_badly_scaled_lps(void)
{
    compare_on(BADLY_SCALED);
}

static void solvers_agree_on_lps_with_few_bounds(void)
{
    compare_on(WILD);
}

/* Returns the number of optima. */
static size_t visit_nodes(struct instance *in, enum solver_choice choice)
{
    struct error error;
    struct lp nodes[2] = {{0}}, whole = {0};
    size_t optima = 0;
    copy_lp(&in->lp, &nodes[0]);
    struct stage_solver *solver =
        stage_solver_create(nodes, in->states, in->terms, in->term_count, choice, &error);
    REQUIRE(solver);
    for (size_t solve = 1; solve <= SOLVES_EACH; solve++) {
        double incoming[MOST_STATES];
        struct stage_solution found;
        draw_state(in, incoming);
        REQUIRE(stage_solver_solve(solver, incoming, &found, &error));
        write_out(in, incoming, &whole);
        check_optimum(in, &found, optimum_of(&whole));
        optima += found.status == LP_OPTIMAL;
        if (chance(in, 0.3))
            add_feasibility_cut(in);
        if (chance(in, 0.3))
            in->terms[0].pool = &in->pools[random_below(&in->random, in->term_count)];
        in->terms[0].weight *= chance(in, 0.3) ? 0.7 : 1;
        vary(in, &in->lp);
        copy_lp(&in->lp, &nodes[solve % 2]);
        REQUIRE(stage_solver_switch(solver, &nodes[solve % 2], in->terms, &error));
    }
    stage_solver_free(solver);
    lp_free(&nodes[0]);
    lp_free(&nodes[1]);
    lp_free(&whole);
    return optima;
}

static void a_solver_goes_from_node_to_node_under_feasibility_cuts(void)
{
    size_t optima = 0;
    for (uint64_t index = 0; index < 600; index++) {
        struct instance in;
        make_instance(&in, (enum kind)(index % 4), index);
        optima += visit_nodes(&in, index % 3 ? SOLVER_AUTO : SOLVER_GLPK);
        free_instance(&in);
    }
    CHECK(optima > 1500);
}

/* The best of the LPs in which the integer columns from `column` on are fixed in every way. */
static double enumerate(struct lp *lp, size_t column)
{
    while (column < lp->column_count && !lp->columns[column].integer)
        column++;
    if (column == lp->column_count)
        return optimum_of(lp);
    struct lp_column range = lp->columns[column];
    double best = INFINITY;
    for (int value = (int)ceil(range.lower); value <= range.upper; value++) {
        lp->columns[column] = (struct lp_column){value, value, .cost = range.cost};
        best = fmin(best, enumerate(lp, column + 1));
    }
    lp->columns[column] = range;
    return best;
}

static void check_lagrangian(struct instance *in, struct stage_solver *solver, struct lp *whole)
{
    struct error error;
    struct stage_solution found;
    struct lp_column freed[MOST_STATES];
    for (size_t k = 0; k < in->states; k++) {
        freed[k] = (struct lp_column){-1, 1, draw(in, -2, 2), .integer = k == 0};
        whole->columns[k] = freed[k];
        whole->columns[k].cost += in->lp.columns[k].cost;
    }
    REQUIRE(stage_solver_lagrangian(solver, freed, &found, &error));
    double optimum = enumerate(whole, 0);
    if (found.status != LP_UNBOUNDED)
        check_optimum(in, &found, optimum);
}

static void integer_solves_match_enumeration(void)
{
    size_t fractional = 0;
    for (uint64_t index = 0; index < 200; index++) {
        struct instance in;
        struct error error;
        struct lp whole = {0};
        struct stage_solution found;
        double incoming[MOST_STATES];
        make_instance(&in, index % 2 ? PLAIN : DEGENERATE, index);
        for (size_t j = in.states; j < in.lp.column_count && j < in.states + 5; j += 2)
            in.lp.columns[j] = (struct lp_column){-1.5, 1, in.lp.columns[j].cost, .integer = true};
        if (chance(&in, 0.5))
            add_feasibility_cut(&in);
        draw_state(&in, incoming);
        write_out(&in, incoming, &whole);
        struct stage_solver *solver =
            stage_solver_create(&in.lp, in.states, in.terms, in.term_count, SOLVER_AUTO, &error);
        REQUIRE(solver && stage_solver_solve(solver, incoming, &found, &error));
        if (found.status != LP_UNBOUNDED) /* which speaks of the relaxation */
            check_optimum(&in, &found, enumerate(&whole, 0));
        if (found.status == LP_OPTIMAL) {
            double objective = found.objective;
            check_feasible(&in, incoming, &found);
            check_optimum(&in, &found, optimum_of(&whole));
            CHECK(found.bound == objective &&
                  found.values[in.states] == rint(found.values[in.states]));
            REQUIRE(stage_solver_evaluate(solver, incoming, &found, &error));
            fractional += found.objective < objective - 1e-3;
        }
        check_lagrangian(&in, solver, &whole);
        stage_solver_free(solver);
        lp_free(&whole);
        free_instance(&in);
    }
    CHECK(fractional > 50);
}

int main(void)
{
    RUN(solvers_agree_on_plain_lps);
    RUN(solvers_agree_on_degenerate_lps);
    RUN(solvers_agree_on_badly_scaled_lps);
    RUN(solvers_agree_on_lps_with_few_bounds);
    RUN(a_solver_goes_from_node_to_node_under_feasibility_cuts);
    RUN(integer_solves_match_enumeration);
    glpk_release_thread();
    return check_status();
}
