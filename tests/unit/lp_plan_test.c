/* Plans along known sequences, against one LP of the whole sequence solved by GLPK. */
#include "check.h"
#include "common/names.h"
#include "common/random.h"
#include "solve/extensive_form.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/lp_solve.h"
#include "solve/recursion/lp_plan.h"

#include <math.h>
#include <string.h>

enum { MOST_STAGES = 340, MOST_STORES = 3 };

struct sequence {
    size_t count, state_count;
    struct lp lps[MOST_STAGES];
    const struct lp *stages[MOST_STAGES];
    double initial[MOST_STORES];
};

static struct error error;

static bool one_in(struct random *random, size_t count)
{
    return random_below(random, count) == 0;
}

struct store {
    double lowest, highest, power, efficiency, retention, wear;
};

static struct store draw_store(struct random *random, double size)
{
    double lowest = one_in(random, 2) ? 0 : size * random_uniform(random);
    return (struct store){
        .lowest = lowest,
        .highest = lowest + (one_in(random, 12) ? 0 : size * random_between(random, 0.5, 9)),
        .power = size * random_between(random, 0.2, 2),
        .efficiency = one_in(random, 4) ? 1 : random_between(random, 0.7, 1),
        .retention = one_in(random, 2) ? 1 : random_between(random, 0.9, 1),
        .wear = one_in(random, 2) ? 0 : random_between(random, 0, 30)};
}

/* Stores, two sources, an export and shedding on one bus. Spilling costs `spill_price`. */
static void draw_stage(struct random *random, const struct store *stores, size_t n, double size,
                       double spill_price, struct lp *lp)
{
    for (size_t j = 0; j < 2 * n; j++)
        lp_add_column(lp, stores[j % n].lowest, stores[j % n].highest,
                      one_in(random, 9) ? random_between(random, -40, 10) : 0);
    for (size_t j = 0; j < 2 * n; j++)
        lp_add_column(lp, 0, stores[j / 2].power, j % 2 ? stores[j / 2].wear : 0);
    double load = size * random_between(random, -2, 3);
    size_t first_source = lp_add_column(lp, 0, size, one_in(random, 2) ? 100 : 170);
    lp_add_column(lp, one_in(random, 3) ? 0.2 * size : 0, size, random_between(random, 150, 300));
    lp_add_column(lp, 0, one_in(random, 2) ? fmax(load, 0) : INFINITY, 1000);
    lp_add_column(lp, 0, 0.5 * size, -random_between(random, 0, 90));
    lp_add_column(lp, 0, INFINITY, spill_price);

    lp_add_row(lp, load, spill_price == 0 && one_in(random, 2) ? INFINITY : load);
    for (size_t j = 0; j < 2 * n; j++)
        lp_add_entry(lp, 2 * n + j, j % 2 ? 1 : -1);
    for (size_t j = 0; j < 5; j++)
        lp_add_entry(lp, first_source + j, j < 3 ? 1 : -1);
    for (size_t i = 0; i < n; i++) {
        double scale = random_between(random, -3, 3);
        double floor = scale * (1 - stores[i].retention) * stores[i].lowest;
        lp_add_row(lp, floor, floor);
        lp_add_entry(lp, i, -scale * stores[i].retention);
        lp_add_entry(lp, n + i, scale);
        lp_add_entry(lp, 2 * n + 2 * i, -scale * stores[i].efficiency);
        lp_add_entry(lp, 2 * n + 2 * i + 1, scale / stores[i].efficiency);
    }
    REQUIRE(lp_check(lp, &error));
}

static void draw_sequence(struct random *random, size_t count, size_t n, double spill_price,
                          struct sequence *sequence)
{
    double size = pow(10, random_between(random, -1, 3));
    struct store stores[MOST_STORES];
    *sequence = (struct sequence){.count = count, .state_count = n};
    for (size_t i = 0; i < n; i++) {
        stores[i] = draw_store(random, size);
        sequence->initial[i] = random_between(random, stores[i].lowest, stores[i].highest);
    }
    for (size_t t = 0; t < count; t++) {
        draw_stage(random, stores, n, size, spill_price, &sequence->lps[t]);
        sequence->stages[t] = &sequence->lps[t];
    }
}

static void sequence_free(struct sequence *sequence)
{
    for (size_t t = 0; t < sequence->count; t++)
        lp_free(&sequence->lps[t]);
}

static double optimum(const struct sequence *sequence)
{
    struct extensive_block blocks[MOST_STAGES];
    for (size_t t = 0; t < sequence->count; t++)
        blocks[t] = (struct extensive_block){
            .lp = sequence->stages[t], .parent = t ? t - 1 : NOT_FOUND, .weight = 1};
    struct lp whole = {0};
    struct lp_solution solution = {0};
    REQUIRE(extensive_form_build(blocks, sequence->count, sequence->state_count, sequence->initial,
                                 &whole, &error));
    REQUIRE(lp_solve(&whole, &solution, &error) && solution.status == LP_OPTIMAL);
    double objective = solution.objective;
    lp_solution_free(&solution);
    lp_free(&whole);
    return objective;
}

/* The cost of following the plan, whose stages must join up; NaN if it has no optimum. */
static double planned_cost(const struct sequence *sequence)
{
    size_t n = sequence->state_count;
    const struct lp *list[MOST_STAGES];
    memcpy(list, sequence->stages, sizeof list);
    struct lp_plan *plan = lp_plan_create(list, sequence->count, n, sequence->count, &error);
    memset(list, 0, sizeof list); /* only the LPs need outlive the plan */
    REQUIRE(plan);
    double state[MOST_STORES], cost = 0;
    memcpy(state, sequence->initial, sizeof state);
    for (size_t t = 0; t < sequence->count; t++) {
        struct stage_solution solution;
        REQUIRE(lp_plan_decide(plan, t, state, &solution, &error));
        if (solution.status != LP_OPTIMAL) {
            cost = NAN;
            break;
        }
        cost += lp_cost(sequence->stages[t], solution.values);
        for (size_t i = 0; i < n; i++) {
            CHECK_NEAR(solution.values[i], state[i], 1e-7 * (1 + state[i]));
            state[i] = solution.values[n + i];
        }
    }
    lp_plan_free(plan);
    return cost;
}

static void check_optimal(const struct sequence *sequence)
{
    double expected = optimum(sequence);
    CHECK_NEAR(planned_cost(sequence), expected, 1e-7 * (100 + fabs(expected)));
}

static bool recursion_applies(const struct sequence *sequence)
{
    struct cut_pool future = {.state_count = 1};
    bool applies;
    REQUIRE(lp_path_futures(sequence->stages, sequence->count, &future, 1, &applies, &error));
    CHECK(applies || future.count == 0);
    cut_pool_free(&future);
    return applies;
}

static void a_store_on_a_bus_is_planned_by_recursion(void)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct random random = random_stream(seed, "merit", 0);
        struct sequence sequence;
        draw_sequence(&random, 1 + random_below(&random, 20), 1, 0, &sequence);
        CHECK(recursion_applies(&sequence));
        check_optimal(&sequence);
        sequence_free(&sequence);
    }
}

/* Where spilling costs money, it can pay to charge and discharge at once. */
static void a_store_that_gains_by_wasting_is_planned_by_recursion(void)
{
    for (uint64_t seed = 0; seed < 100; seed++) {
        struct random random = random_stream(seed, "waste", 0);
        struct sequence sequence;
        draw_sequence(&random, 2 + random_below(&random, 12), 1, 60, &sequence);
        CHECK(recursion_applies(&sequence));
        check_optimal(&sequence);
        sequence_free(&sequence);
    }
}

static void several_stores_are_planned_by_decomposition(void)
{
    for (uint64_t seed = 0; seed < 24; seed++) {
        struct random random = random_stream(seed, "blocks", 0);
        struct sequence sequence;
        draw_sequence(&random, seed < 2 ? MOST_STAGES : 1 + random_below(&random, 60), 2 + seed % 2,
                      0, &sequence);
        check_optimal(&sequence);
        sequence_free(&sequence);
    }
}

/* Each stage may buy one unit, at a price that rises from 1; the last must hold `needed`. */
static void draw_savings(double needed, struct sequence *sequence)
{
    *sequence = (struct sequence){.count = MOST_STAGES, .state_count = 1};
    for (size_t t = 0; t < MOST_STAGES; t++) {
        struct lp *lp = &sequence->lps[t];
        lp_add_column(lp, 0, INFINITY, 0);
        lp_add_column(lp, t + 1 == MOST_STAGES ? needed : 0, INFINITY, 0);
        lp_add_column(lp, 0, 1, (double)t + 1);
        lp_add_row(lp, 0, 0);
        for (size_t j = 0; j < 3; j++)
            lp_add_entry(lp, j, j == 1 ? -1 : 1);
        REQUIRE(lp_check(lp, &error));
        sequence->stages[t] = lp;
    }
}

static void a_path_without_recourse_is_planned_as_a_whole(void)
{
    struct sequence sequence;
    draw_savings(100, &sequence);
    CHECK_NEAR(planned_cost(&sequence), 5050, 1e-6);
    sequence_free(&sequence);
    draw_savings(MOST_STAGES + 1, &sequence);
    CHECK(isnan(planned_cost(&sequence)));
    sequence_free(&sequence);
}

int main(void)
{
    RUN(a_store_on_a_bus_is_planned_by_recursion);
    RUN(a_store_that_gains_by_wasting_is_planned_by_recursion);
    RUN(several_stores_are_planned_by_decomposition);
    RUN(a_path_without_recourse_is_planned_as_a_whole);
    glpk_release_thread();
    return check_status();
}
