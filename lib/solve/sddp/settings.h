/* How to train a policy, and when to stop. */
#ifndef SUNKEEP_SOLVE_SDDP_SETTINGS_H
#define SUNKEEP_SOLVE_SDDP_SETTINGS_H

#include "solve/lp/stage_solver.h"
#include "solve/policy/policy.h"

#include <signal.h>

enum stop_rule { STOP_GAP, STOP_PEREIRA, STOP_STD, STOP_PEREIRA_STD, STOP_STALL, STOP_NEVER };
enum method { METHOD_AUTO, METHOD_SDDP, METHOD_SWEEP };

/* States that one stage may leave, in a row. */
struct trial_points {
    size_t count, capacity;
    double *states;
};

struct run;

/* Start from TRAINING_DEFAULTS. The risk measure is the policy's. */
struct training_settings {
    enum method method;
    enum solver_choice solver;
    bool select_cuts;
    bool exact, always_samples; /* with neither, a small tree is followed whole */
    bool fixed_paths;           /* otherwise their number rises to forward_paths */
    size_t forward_paths, check_paths, threads;
    double explore_share;
    uint64_t seed;
    const struct trial_points *trial_points; /* by stage: to make the first cuts at, or NULL */

    enum stop_rule rule;
    bool exact_if_small; /* leave no gap at all where the whole tree is followed */
    double gap_percent, std_percent, pereira_factor;
    size_t stall_iterations, min_iterations, max_iterations;
    size_t patience; /* iterations after which a rule that may stop the run is given up */
    double min_seconds, max_seconds;
    double started_s; /* on the stopwatch: what those count from; 0 for the call */
    const volatile sig_atomic_t *interrupted; /* asks for a stop once it is set; may be NULL */

    /* If set, it is called after each iteration, and for a run of none. */
    bool (*observe)(void *observer, const struct run *run, struct error *error);
    void *observer;
};

extern const struct training_settings TRAINING_DEFAULTS;

#endif
