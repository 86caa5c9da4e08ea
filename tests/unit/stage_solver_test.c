/* The dense solver against GLPK, on seeded random LPs of every awkward kind. */
#include "check.h"
#include "common/random.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/lp_solve.h"
#include "solve/lp/stage_solver.h"

#include <math.h>
#include <stdio.h>

enum { MOST_STATES = 4, MOST_COLUMNS = 2 * MOST_STATES + 10, TERMS = 3, SOLVES_EACH = 6 };
enum kind { PLAIN, DEGENERATE, BADLY_SCALED, WILD };

struct instance {
    struct random random;
    enum kind kind;
    size_t states, term_count;
    double unit[MOST_COLUMNS], cost_unit;
    struct lp lp;
    struct cut_pool pools[TERMS];
    struct future_term terms[TERMS];
};

struct tally {
    size_t ended[3], by_dense;
};

/* Small whole numbers make ties and degenerate vertices. */
static double draw(struct instance *in, double low, double high)
{
    double value = random_between(&in->random, low, high);
    return in->kind == DEGENERATE ? round(value) : value;
}

static double draw_unit(struct instance *in, double decades)
{
    return in->kind == BADLY_SCALED ? pow(10, random_between(&in->random, -decades, decades)) : 1;
}

static bool chance(struct instance *in, double probability)
{
    return random_uniform(&in->random) < probability;
}

static void add_columns(struct instance *in, size_t count)
{
    double size = draw_unit(in, 5), open = in->kind == WILD ? 0.35 : 0.05;
    for (size_t j = 0; j < count; j++) {
        in->unit[j] = size * draw_unit(in, 2);
        double lower = draw(in, -3, 0), upper = chance(in, 0.05) ? lower : draw(in, 0, 4);
        lower = chance(in, open) ? -INFINITY : lower;
        upper = chance(in, open) ? INFINITY : upper;
        double cost = chance(in, 0.2) ? 0 : draw(in, -3, 3);
        lp_add_column(&in->lp, lower * in->unit[j], upper * in->unit[j],
                      cost * in->cost_unit / in->unit[j]);
    }
}

static void add_row(struct instance *in)
{
    double unit = draw_unit(in, 3), lower = draw(in, -4, 1), upper = lower + draw(in, 0, 7);
    size_t sense = random_below(&in->random, 7);
    lp_add_row(&in->lp, sense < 2 ? -INFINITY : lower * unit,
               sense > 4 ? INFINITY : (sense == 2 ? lower : upper) * unit);
    for (size_t j = 0; j < in->lp.column_count; j++)
        if (chance(in, 0.5))
            lp_add_entry(&in->lp, j, draw(in, -2, 2) * unit / in->unit[j]);
}

static void add_cuts(struct instance *in, size_t count)
{
    struct error error;
    for (size_t cut = 0; cut < count * in->term_count; cut++) {
        double slopes[MOST_STATES];
        for (size_t k = 0; k < in->states; k++)
            slopes[k] = draw(in, -3, 3) * in->cost_unit / in->unit[in->states + k];
        REQUIRE(cut_pool_add(&in->pools[cut % in->term_count], draw(in, -5, 5) * in->cost_unit,
                             slopes, &error));
    }
}

static void make_instance(struct instance *in, enum kind kind, uint64_t index)
{
    *in = (struct instance){.random = random_stream(kind, "random LP", index), .kind = kind};
    in->states = random_below(&in->random, MOST_STATES + 1);
    in->cost_unit = draw_unit(in, 6);
    add_columns(in, 2 * in->states + 1 + random_below(&in->random, 10));
    for (size_t rows = random_below(&in->random, 8); rows > 0; rows--)
        add_row(in);
    in->term_count = chance(in, 0.2) ? TERMS : 1;
    for (size_t i = 0; i < in->term_count; i++) {
        in->pools[i].state_count = in->states;
        in->terms[i] =
            (struct future_term){&in->pools[i], (double)(i + 1) / (double)in->term_count};
    }
    add_cuts(in, random_below(&in->random, 3) * 9);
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
    for (const struct lp_row *row = lp->rows; row < lp->rows + lp->row_count; row++) {
        double sum = 0, size = 0;
        for (const struct lp_entry *e = lp->entries + row->first;
             e < lp->entries + row->first + row->count; e++) {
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
        tally->by_dense += !found.by_glpk;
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
        lp_free(&in.lp);
        for (size_t i = 0; i < TERMS; i++)
            cut_pool_free(&in.pools[i]);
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

/* Buy at j + 1, at most 2 from each seller: 701 units cost 2 (1 + ... + 350) + 351. */
static void a_large_lp_goes_to_glpk(void)
{
    struct lp lp = {0};
    struct error error;
    lp_add_row(&lp, 701, INFINITY);
    for (size_t j = 0; j < 400; j++)
        lp_add_entry(&lp, lp_add_column(&lp, 0, 2, (double)j + 1), 1);
    struct stage_solver *solver = stage_solver_create(&lp, 0, NULL, 0, SOLVER_AUTO, &error);
    struct stage_solution found;
    struct lp_solution whole = {0};
    REQUIRE(solver && stage_solver_solve(solver, NULL, &found, &error) &&
            lp_solve(&lp, &whole, &error));
    CHECK(found.by_glpk && stage_solver_placement(&lp, 0, SOLVER_AUTO) == TEAM_PINNED);
    CHECK_NEAR(found.objective, 350 * 351 + 351, 1e-6);
    CHECK_NEAR(whole.objective, 350 * 351 + 351, 1e-6);
    CHECK_NEAR(whole.duals[0], 351, 1e-9);
    stage_solver_free(solver);
    lp_solution_free(&whole);
    lp_free(&lp);
}

static void numbers_that_are_not_finite_are_refused(void)
{
    const struct lp_column bad[] = {
        {NAN, 1, 2}, {0, NAN, 2}, {0, 1, INFINITY}, {INFINITY, INFINITY, 2}};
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
    RUN(solvers_agree_on_plain_lps);
    RUN(solvers_agree_on_degenerate_lps);
    RUN(solvers_agree_on_badly_scaled_lps);
    RUN(solvers_agree_on_lps_with_few_bounds);
    RUN(ties_go_the_same_way_from_any_start);
    RUN(a_large_lp_goes_to_glpk);
    RUN(numbers_that_are_not_finite_are_refused);
    glpk_release_thread();
    return check_status();
}
