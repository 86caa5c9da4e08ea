/* One-state value functions against whole LPs and against plain sums. */
#include "check.h"
#include "common/names.h"
#include "common/random.h"
#include "solve/extensive_form.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/lp_solve.h"
#include "solve/recursion/expectation.h"
#include "solve/recursion/lp_plan.h"

#include <math.h>

enum { STAGES = 7, FUNCTIONS = 5, FLOOR = -1300 };

/* A leaky store that buys and sells. With `head`, how fast it may sell depends on its level, so
 * that it is no plain reservoir. */
static void make_stage(struct lp *lp, struct random *random, double size, bool head)
{
    size_t before = lp_add_column(lp, 0, 0, random_between(random, -0.2, 0.2));
    size_t level = lp_add_column(lp, 0.5 * size, random_between(random, 6, 9) * size,
                                 random_between(random, -0.2, 0.2));
    size_t buy = lp_add_column(lp, 0, 3 * size, random_between(random, 2, 9));
    size_t sell = lp_add_column(lp, 0, 2 * size, -random_between(random, 1, 8));
    size_t spill = lp_add_column(lp, 0, INFINITY, 0.3);
    double inflow = random_between(random, -1, 2) * size;
    lp->constant = size;
    lp_add_row(lp, inflow, inflow);
    lp_add_entry(lp, level, 1);
    lp_add_entry(lp, before, -0.97);
    lp_add_entry(lp, buy, -0.9);
    lp_add_entry(lp, sell, 1.1);
    lp_add_entry(lp, spill, 1);
    if (head) {
        lp_add_row(lp, -INFINITY, 0);
        lp_add_entry(lp, sell, 1);
        lp_add_entry(lp, before, -0.3);
    }
}

static double optimum_after_first_stage(const struct lp *lps, double level)
{
    struct extensive_block blocks[STAGES - 1];
    for (size_t t = 1; t < STAGES; t++)
        blocks[t - 1] = (struct extensive_block){
            .lp = &lps[t], .parent = t > 1 ? t - 2 : NOT_FOUND, .weight = 1};
    struct lp whole = {0};
    struct lp_solution solution = {0};
    struct error error;
    REQUIRE(extensive_form_build(blocks, STAGES - 1, 1, &level, &whole, &error) &&
            lp_solve(&whole, &solution, &error) && solution.status == LP_OPTIMAL);
    double optimum = solution.objective;
    lp_solution_free(&solution);
    lp_free(&whole);
    return optimum;
}

static void the_future_on_a_path_equals_the_whole_lp_from_every_level(void)
{
    for (uint64_t index = 0; index < 200; index++) {
        struct random random = random_stream(1, "path sweep", index);
        double size = pow(10, random_between(&random, -4, 5));
        struct lp lps[STAGES] = {{0}};
        const struct lp *stages[STAGES];
        for (size_t t = 0; t < STAGES; t++) {
            make_stage(&lps[t], &random, size, index % 2 && random_below(&random, 2));
            stages[t] = &lps[t];
        }
        struct cut_pool future = {.state_count = 1};
        struct error error;
        bool applies;
        REQUIRE(lp_path_futures(stages, STAGES, &future, 1, &applies, &error) && applies);
        for (int tenth = 0; tenth <= 10; tenth += 2) {
            double level = 0.5 * size + 0.1 * tenth * (lps[0].columns[1].upper - 0.5 * size);
            CHECK_NEAR(cut_pool_value(&future, &level, NULL), optimum_after_first_stage(lps, level),
                       1e-8 * size);
        }
        lps[3].columns[2].upper = 0; /* no way to make up for an outflow from an empty store */
        lps[3].rows[0].lower = lps[3].rows[0].upper = -size;
        CHECK(lp_path_futures(stages, STAGES, &future, 1, &applies, &error) && !applies &&
              future.count == 0);
        cut_pool_free(&future);
        for (size_t t = 0; t < STAGES; t++)
            lp_free(&lps[t]);
    }
}

static void make_function(struct piecewise *function, struct random *random)
{
    struct error error;
    piecewise_restart(function, (struct range){-2, 40});
    for (struct piece piece = {-2, random_between(random, 5, 50), -30}; piece.x < 40;) {
        /* Kinks on a grid coincide between the functions. */
        double end = piece.x + 0.25 * (double)(1 + random_below(random, 6));
        REQUIRE(piecewise_extend(function, piece, end, &error));
        piece = (struct piece){end, piece.value + piece.slope * (end - piece.x),
                               piece.slope + random_between(random, 0, 1)};
    }
}

static double value_at(const struct piecewise *function, double x)
{
    double value = -INFINITY;
    for (const struct piece *p = function->pieces; p < function->pieces + function->count; p++)
        value = fmax(value, p->value + p->slope * (x - p->x));
    return value;
}

static void thinned_cuts_stay_below_the_expectation_and_within_the_shortfall(void)
{
    const double weights[FUNCTIONS] = {0.3, 0, 0.15, 0.5, 0.05};
    for (uint64_t index = 0; index < 30; index++) {
        struct random random = random_stream(1, "expectation", index);
        struct value_function functions[FUNCTIONS] = {{0}};
        for (size_t j = 0; j < FUNCTIONS; j++)
            make_function(&functions[j].lower, &random);
        struct kinks kinks = {0};
        struct piecewise thinned = {0};
        struct cut_pool pool = {.state_count = 1};
        struct error error;
        double allowed = 0.4 * (double)(index % 3), shortfall, worst = 0;
        double share = index % 2 ? 0.002 : 0;
        REQUIRE(kinks_merge(&kinks, (struct value_list){functions, FUNCTIONS, 1}, false, &error) &&
                thin_expectation(&kinks, weights, (struct thinning){{allowed, 0}, share, FLOOR},
                                 &thinned, &shortfall, &error) &&
                piecewise_as_cuts(&thinned, &pool, &error));
        for (int step = 0; step <= 840; step++) {
            double x = -2 + 0.05 * step, cuts = cut_pool_value(&pool, &x, NULL), below = -cuts;
            for (size_t j = 0; j < FUNCTIONS; j++)
                below += weights[j] * value_at(&functions[j].lower, x);
            CHECK(below >= -1e-9);
            worst = fmax(worst, below - share * (cuts - FLOOR));
        }
        CHECK(shortfall <= allowed && worst <= shortfall + 1e-9 &&
              (share > 0 || worst >= 0.7 * allowed));
        CHECK((allowed == 0 && share == 0) || pool.count < 25);
        for (size_t j = 0; j < FUNCTIONS; j++)
            piecewise_free(&functions[j].lower);
        piecewise_free(&thinned);
        kinks_free(&kinks);
        cut_pool_free(&pool);
    }
}

int main(void)
{
    RUN(the_future_on_a_path_equals_the_whole_lp_from_every_level);
    RUN(thinned_cuts_stay_below_the_expectation_and_within_the_shortfall);
    glpk_release_thread();
    return check_status();
}
