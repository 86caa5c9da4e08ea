/* The policy that training starts from: a model without cuts, or with those given. */
#ifndef SDDP_TRAIN_STARTING_POINT_H
#define SDDP_TRAIN_STARTING_POINT_H

#include "request.h"

bool read_starting_point(const struct training_request *request, struct policy *policy,
                         struct error *error);

/* By stage, or NULL. */
struct trial_points *read_trial_points(const char *path, const struct model *model,
                                       struct error *error);
void trial_points_free(struct trial_points *stages, const struct model *model);

#endif
