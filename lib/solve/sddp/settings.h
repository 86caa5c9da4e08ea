/* What the command line asks of a training run. */
#ifndef SUNKEEP_SOLVE_SDDP_SETTINGS_H
#define SUNKEEP_SOLVE_SDDP_SETTINGS_H

#include "common/options.h"
#include "site/load/load.h"
#include "solve/lp/stage_solver.h"
#include "solve/policy/policy.h"

enum stop_rule { STOP_GAP, STOP_PEREIRA, STOP_STD, STOP_PEREIRA_STD, STOP_STALL, STOP_NEVER };
enum method { METHOD_AUTO, METHOD_SDDP, METHOD_SWEEP };

struct training_settings {
    const char *model_path, *lattice_path, *output_path;
    struct model_options model;
    const char *resume_path, *cuts_path, *trial_points_path;
    const char *log_path, *checkpoint_path, *dump_path;

    enum method method;
    enum solver_choice solver;
    bool select_cuts, exact;
    size_t forward_paths, check_paths, threads;
    double explore_share;
    uint64_t seed;
    struct risk_measure risk;
    struct season season;

    enum stop_rule rule;
    double gap_percent, std_percent, pereira_factor;
    size_t stall_iterations, min_iterations, max_iterations;
    double min_seconds, max_seconds;

    struct {
        bool rule, gap, iterations, check_paths, forward, explore, risk_weight, risk_tail, months,
            day_type;
    } given;
};

/* If it returns false, main returns *status. */
bool training_settings_parse(int argc, char **argv, struct training_settings *settings,
                             int *status);

/* Chooses the defaults that depend on the model, and sets the policy's risk measure and season
 * where flags give them. */
bool training_settings_complete(struct training_settings *settings, struct policy *policy,
                                struct error *error);

#endif
