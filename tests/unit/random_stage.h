/* Seeded random stage LPs of every awkward kind, with their cuts. */
#ifndef TESTS_RANDOM_STAGE_H
#define TESTS_RANDOM_STAGE_H

#include "common/random.h"
#include "solve/lp/stage_solver.h"

enum { MOST_STATES = 4, MOST_COLUMNS = 2 * MOST_STATES + 10, TERMS = 3 };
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

double draw(struct instance *in, double low, double high);
bool chance(struct instance *in, double probability);
void add_cuts(struct instance *in, size_t count);
void add_feasibility_cut(struct instance *in);
void copy_lp(const struct lp *lp, struct lp *copy);
/* Another node of the stage, which differs in some kinds of numbers. */
void vary(struct instance *in, struct lp *lp);
/* The stage as one plain LP. */
void write_out(const struct instance *in, const double *incoming, struct lp *lp);
void make_instance(struct instance *in, enum kind kind, uint64_t index);
void free_instance(struct instance *in);
void draw_state(struct instance *in, double *state);
/* INFINITY if it is infeasible, -INFINITY if unbounded. */
double optimum_of(const struct lp *lp);

#endif
