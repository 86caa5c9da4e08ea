/* Forecasts, against means taken over every path of the tree. */
#include "check.h"
#include "common/memory.h"
#include "solve/lattice/tree.h"
#include "tools/policy-sim/outlook.h"

#include <math.h>

enum { COLUMNS = 3, ROWS = 2 };

static const size_t node_counts[] = {2, 3, 1, 9, 4};
static struct error error;

static void draw_lp(struct random *random, struct lp *lp)
{
    lp->constant = random_uniform(random);
    for (size_t j = 0; j < COLUMNS; j++)
        lp_add_column(lp, -random_uniform(random), j ? 7 : random_uniform(random),
                      j ? random_uniform(random) : 0.3);
    for (size_t i = 0; i < ROWS; i++) {
        lp_add_row(lp, random_uniform(random), random_below(random, 9) ? 3 : INFINITY);
        for (size_t j = 0; j < COLUMNS; j++)
            lp_add_entry(lp, j, random_below(random, 2) ? random_between(random, -1, 1) : 0);
    }
}

/* Some moves have no chance, but each node can be reached from the first of the stage before. */
static void draw_arrival(struct random *random, size_t from, size_t count, double *arrival)
{
    double total = 0;
    for (size_t node = 0; node < count; node++) {
        bool possible = from == 0 || node == from % count || random_below(random, 2);
        total += arrival[node] = possible ? random_uniform(random) : 0;
    }
    for (size_t node = 0; node < count; node++)
        arrival[node] /= total;
}

static void draw_program(struct random *random, struct program *program)
{
    *program = (struct program){0};
    REQUIRE(lattice_allocate(&program->lattice, COUNT_OF(node_counts), node_counts, &error));
    REQUIRE(program_allocate(program, &error));
    for (size_t t = 0; t < COUNT_OF(node_counts); t++) {
        for (size_t node = 0; node < node_counts[t]; node++)
            draw_lp(random, &program->stages[t].nodes[node]);
        for (size_t from = 0; from < (t ? node_counts[t - 1] : 1); from++)
            draw_arrival(random, from, node_counts[t], lattice_arrival(&program->lattice, t, from));
    }
}

/* A linear function of all an LP's numbers but the rows' upper bounds, which may be absent. */
static double signature(const struct lp *lp, double cost_weight)
{
    double sum = lp->constant;
    for (size_t j = 0; j < COLUMNS; j++)
        sum += sin((double)j + 1) * (2 * lp->columns[j].lower + 3 * lp->columns[j].upper +
                                     5 * cost_weight * lp->columns[j].cost);
    for (size_t i = 0; i < ROWS; i++) {
        const struct lp_entry *entries = lp->entries + lp->rows[i].first;
        sum += cos((double)i + 1) * lp->rows[i].lower;
        for (size_t k = 0; k < lp->rows[i].count; k++)
            sum += sqrt((double)(2 + i * COLUMNS + entries[k].column)) * entries[k].value;
    }
    return sum;
}

/* Checks stage `later` over the paths through `node` of `stage`, or with NOT_FOUND all paths. */
static void check_mean(const struct program *program, const struct tree *tree, size_t stage,
                       size_t node, size_t later, const struct lp *mean)
{
    double total = 0, sum = 0, upper = 0;
    for (size_t v = tree->stage_start[later]; v < tree->stage_start[later + 1]; v++) {
        const struct tree_node *end = &tree->nodes[v], *ancestor = end;
        while (ancestor->stage > stage)
            ancestor = &tree->nodes[ancestor->parent];
        if (node != NOT_FOUND && ancestor->node != node)
            continue;
        const struct lp *lp = &program->stages[later].nodes[end->node];
        total += end->probability;
        sum += end->probability * signature(lp, LATER_COST_WEIGHT);
        upper = fmax(upper, lp->rows[0].upper);
    }
    CHECK_NEAR(signature(mean, 1), sum / total, 1e-12);
    CHECK(isinf(upper) ? isinf(mean->rows[0].upper) : fabs(mean->rows[0].upper - 3) < 1e-12);
}

static void check_forecasts(const struct program *program, const struct tree *tree,
                            struct forecast *forecast)
{
    for (size_t stage = 0; stage < COUNT_OF(node_counts); stage++)
        for (size_t node = 0; node <= node_counts[stage]; node++) {
            bool given = node < node_counts[stage];
            const struct lp *present = program->stages[stage].nodes;
            const struct lp *const *lps = forecast_from(
                forecast, stage, present, &(struct node_weight){node, 1}, given ? 1 : 0);
            CHECK(lps[0] == present);
            for (size_t later = stage + 1; later < COUNT_OF(node_counts); later++)
                check_mean(program, tree, stage, given ? node : NOT_FOUND, later,
                           lps[later - stage]);
        }
}

static void forecasts_are_the_means_over_the_tree(void)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct random random = random_stream(seed, "outlook", 0);
        struct program program;
        struct tree tree;
        draw_program(&random, &program);
        REQUIRE(tree_unfold(&program.lattice, &tree, &error));
        struct outlook *outlook = outlook_create(&program, &error);
        REQUIRE(outlook);
        struct forecast *forecast = forecast_create(outlook, &error);
        REQUIRE(forecast);
        check_forecasts(&program, &tree, forecast);
        forecast_free(forecast);
        outlook_free(outlook);
        tree_free(&tree);
        program_free(&program);
    }
}

int main(void)
{
    RUN(forecasts_are_the_means_over_the_tree);
    return check_status();
}
