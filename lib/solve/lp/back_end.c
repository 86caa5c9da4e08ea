#include "solve/lp/back_end.h"

#include <math.h>

/* Of the cut's own size. */
static const double ROUNDING = 1e-12;

double find_violated_cut(const struct stage_problem *problem, const struct lp_units *units,
                         const double *outgoing, double future_cost, double tolerance,
                         enum cut_kind *kind)
{
    double *plane = problem->plane;
    double violation = future_violation(&problem->future, outgoing, plane);
    *kind = FEASIBILITY_CUT;
    if (violation > 0 &&
        violation > tolerance * lp_cut_unit(units, problem->future.state_count, plane, *kind) +
                        ROUNDING * fabs(plane[0]))
        return violation;
    if (!stage_has_future_cost(problem))
        return 0;
    double value = future_support(&problem->future, outgoing, plane),
           shortfall = value - future_cost;
    *kind = OPTIMALITY_CUT;
    return shortfall > tolerance * units->objective + ROUNDING * (fabs(value) + fabs(plane[0]))
               ? shortfall
               : 0;
}
