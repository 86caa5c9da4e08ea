/* The dense solver against GLPK, and both against the LP with all its cuts written out, on seeded
 * random LPs of every awkward kind. */
#include "check.h"
#include "common/names.h"
#include "common/random.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/lp_solve.h"
#include "solve/lp/scaling.h"
#include "solve/lp/stage_solver.h"

#include <float.h>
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

static void add_feasibility_cut(struct instance *in)
{
    struct error error;
    double slopes[MOST_STATES];
    for (size_t k = 0; k < in->states; k++)
        slopes[k] = draw(in, -3, 3) / in->unit[in->states + k];
    REQUIRE(cut_pool_add_feasibility(&in->pools[0], draw(in, -4, 1), slopes, &error));
}

static void copy_lp(const struct lp *lp, struct lp *copy)
{
    lp_clear(copy);
    for (size_t j = 0; j < lp->column_count; j++)
        lp_copy_column(copy, lp->columns[j]);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        lp_add_row(copy, row->lower, row->upper);
        for (size_t k = row->first; k < row->first + row->count; k++)
            lp_add_entry(copy, lp->entries[k].column, lp->entries[k].value);
    }
}

/* Another node of the stage, which differs in some kinds of numbers. */
static void vary(struct instance *in, struct lp *lp)
{
    size_t kinds = random_below(&in->random, 16);
    for (size_t i = 0; kinds & 1 && i < lp->row_count; i++) {
        lp->rows[i].lower *= 0.5;
        lp->rows[i].upper = chance(in, 0.1) ? INFINITY : 0.5 * lp->rows[i].upper;
    }
    for (size_t j = 0; j < lp->column_count; j++) {
        if (kinds & 2 && chance(in, 0.3))
            lp->columns[j].cost = draw(in, -3, 3) * in->cost_unit / in->unit[j];
        if (kinds & 4 && chance(in, 0.3))
            lp->columns[j].upper = draw(in, 0, 2) * in->unit[j];
    }
    size_t varied_columns = chance(in, 0.5) ? in->states : lp->column_count;
    for (size_t k = 0; kinds & 8 && k < lp->entry_count; k++)
        if (lp->entries[k].column < varied_columns && chance(in, 0.3))
            lp->entries[k].value *= -2;
}

static void add_cut_rows(const struct instance *in, const struct cut_pool *pool, size_t future,
                         struct lp *lp)
{
    for (size_t cut = 0; pool && cut < pool->count; cut++) {
        lp_add_row(lp, cut_intercept(pool, cut), INFINITY);
        if (future != NOT_FOUND)
            lp_add_entry(lp, future, 1);
        for (size_t k = 0; k < in->states; k++)
            lp_add_entry(lp, in->states + k, -cut_slope(pool, cut, k));
    }
}

/* The stage as one plain LP. */
static void write_out(const struct instance *in, const double *incoming, struct lp *lp)
{
    copy_lp(&in->lp, lp);
    for (size_t k = 0; k < in->states; k++)
        lp->columns[k].lower = lp->columns[k].upper = incoming[k];
    for (const struct future_term *term = in->terms; term < in->terms + in->term_count; term++) {
        if (term->pool->count)
            add_cut_rows(in, term->pool, lp_add_column(lp, -INFINITY, INFINITY, term->weight), lp);
        add_cut_rows(in, term->pool->feasibility, NOT_FOUND, lp);
    }
}

/* INFINITY if it is infeasible, -INFINITY if unbounded. */
static double optimum_of(const struct lp *lp)
{
    struct error error;
    struct lp_solution solution = {0};
    REQUIRE(lp_solve(lp, &solution, &error));
    double optimum = solution.status == LP_OPTIMAL      ? solution.objective
                     : solution.status == LP_INFEASIBLE ? INFINITY
                                                        : -INFINITY;
    lp_solution_free(&solution);
    return optimum;
}

static void check_optimum(const struct instance *in, const struct stage_solution *found,
                          double optimum)
{
    if (isinf(optimum))
        CHECK(found->status == (optimum > 0 ? LP_INFEASIBLE : LP_UNBOUNDED));
    else if (CHECK(found->status == LP_OPTIMAL))
        CHECK_NEAR(found->objective, optimum, 1e-6 * (in->cost_unit + fabs(optimum)));
}

static void free_instance(struct instance *in)
{
    lp_free(&in->lp);
    for (size_t i = 0; i < TERMS; i++)
        cut_pool_free(&in->pools[i]);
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

static void draw_state(struct instance *in, double *state)
{
    for (size_t k = 0; k < in->states; k++)
        state[k] = draw(in, -2, 2) * in->unit[k];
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
    RUN(solvers_agree_on_plain_lps);
    RUN(solvers_agree_on_degenerate_lps);
    RUN(solvers_agree_on_badly_scaled_lps);
    RUN(solvers_agree_on_lps_with_few_bounds);
    RUN(a_solver_goes_from_node_to_node_under_feasibility_cuts);
    RUN(integer_solves_match_enumeration);
    RUN(infeasibility_is_the_distance_to_a_feasible_state);
    RUN(a_deadline_ends_a_search);
    RUN(a_free_direction_of_no_cost_stays_with_the_dense_solver);
    RUN(ties_go_the_same_way_from_any_start);
    RUN(only_a_very_large_lp_goes_to_glpk);
    RUN(a_token_cost_does_not_blow_up_the_cuts);
    RUN(nodes_share_only_what_is_equal);
    RUN(numbers_that_are_not_finite_are_refused);
    glpk_release_thread();
    return check_status();
}
