/* A training run as both methods see it: its progress and its limits. */
#ifndef SUNKEEP_SOLVE_SDDP_RUN_H
#define SUNKEEP_SOLVE_SDDP_RUN_H

#include "common/limits.h"
#include "solve/lp/deadline.h"
#include "solve/sddp/settings.h"

#include <math.h>

/* The policy's cost, as the LPs count it (minimised). */
struct policy_cost {
    double mean, halfwidth; /* NaN where there is none */
    bool certain;           /* rather than a 95 % interval */
};

#define NO_ESTIMATE ((struct policy_cost){NAN, NAN, false})

/* The node whose want of an optimum ended a run. */
struct failed_node {
    enum lp_status status; /* LP_OPTIMAL if there is none */
    size_t stage, node;
    double incoming[MAX_STATES];
};

/* Of a time limit, the most that is kept back for the closing estimate. */
#define MOST_RESERVE 0.15

struct run {
    const struct training_settings *settings;
    struct policy *policy;
    const struct program *program;
    struct team *team;

    size_t iteration; /* of this run; the policy's summary also counts those it resumed */
    double bound;     /* as the LPs count it; NaN until the cuts prove one */
    struct policy_cost estimate;
    double cost_scale;       /* of the costs that make up the bound, which may cancel in it */
    const char *stop_reason; /* NULL while the run goes on */

    size_t earlier_iterations;
    double started_s;
    double reserve_s;         /* of the time limit, for the closing estimate */
    struct deadline deadline; /* of the present solves */
    _Atomic bool cut_short;   /* a call failed only because that passed */
    bool meets_infeasible;    /* the latest estimate found the policy without a decision */
    struct failed_node failed;
};

/* After each iteration, and for a run of none: sets the policy's summary and tells the observer. */
bool run_record(struct run *run, struct error *error);
double run_seconds(const struct run *run);

/* Sets the deadline for an iteration and its checks, or for the closing estimate. */
void run_allow_iteration(struct run *run);
void run_allow_closing(struct run *run);
/* Whether a signal or the time limit asks for a stop. */
bool run_is_out_of_time(const struct run *run);
/* Which of the two it is. */
const char *run_time_reason(const struct run *run);
/* Why the run must stop whatever its rule says, or NULL. */
const char *run_limit_reached(const struct run *run);
/* Whether the minimum iterations and time have passed. */
bool run_may_stop(const struct run *run);
/* `percent` of the optimum as an amount. */
double run_allowance(const struct run *run, double percent);
/* The stop reason for a gap that is within the allowance. */
const char *run_gap_reason(const struct run *run, double gap);

#endif
