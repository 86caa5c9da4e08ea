/* What the command line asks of a training run. */
#ifndef SDDP_TRAIN_REQUEST_H
#define SDDP_TRAIN_REQUEST_H

#include "risk_flags.h"
#include "site/load/load.h"
#include "solve/sddp/settings.h"

struct training_request {
    const char *model_path, *lattice_path, *output_path;
    struct model_options model;
    const char *resume_path, *cuts_path, *trial_points_path;
    const char *log_path, *checkpoint_path, *dump_path;
    struct risk_flags risk;
    struct season season;
    struct training_settings settings;
    struct {
        bool rule, gap, iterations, check_paths, explore, months, day_type;
    } given;
};

/* If it returns false, main returns *status. */
bool training_request_parse(int argc, char **argv, struct training_request *request, int *status);

/* Chooses the defaults that depend on the model, and sets the policy's risk measure and season
 * where flags give them. */
bool training_request_complete(struct training_request *request, struct policy *policy,
                               struct error *error);

#endif
