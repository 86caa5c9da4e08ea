#include "random_stage.h"

#include "check.h"
#include "common/names.h"
#include "solve/lp/lp_solve.h"

#include <math.h>

/* Small whole numbers make ties and degenerate vertices. */
double draw(struct instance *in, double low, double high)
{
    double value = random_between(&in->random, low, high);
    return in->kind == DEGENERATE ? round(value) : value;
}

static double draw_unit(struct instance *in, double decades)
{
    return in->kind == BADLY_SCALED ? pow(10, random_between(&in->random, -decades, decades)) : 1;
}

bool chance(struct instance *in, double probability)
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

void add_cuts(struct instance *in, size_t count)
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

void add_feasibility_cut(struct instance *in)
{
    struct error error;
    double slopes[MOST_STATES];
    for (size_t k = 0; k < in->states; k++)
        slopes[k] = draw(in, -3, 3) / in->unit[in->states + k];
    REQUIRE(cut_pool_add_feasibility(&in->pools[0], draw(in, -4, 1), slopes, &error));
}

void copy_lp(const struct lp *lp, struct lp *copy)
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

void vary(struct instance *in, struct lp *lp)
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

void write_out(const struct instance *in, const double *incoming, struct lp *lp)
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

void free_instance(struct instance *in)
{
    lp_free(&in->lp);
    for (size_t i = 0; i < TERMS; i++)
        cut_pool_free(&in->pools[i]);
}

void make_instance(struct instance *in, enum kind kind, uint64_t index)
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

void draw_state(struct instance *in, double *state)
{
    for (size_t k = 0; k < in->states; k++)
        state[k] = draw(in, -2, 2) * in->unit[k];
}

double optimum_of(const struct lp *lp)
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
