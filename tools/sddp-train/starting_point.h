/* The policy that training starts from: a model without cuts, or with those given. */
#ifndef SDDP_TRAIN_STARTING_POINT_H
#define SDDP_TRAIN_STARTING_POINT_H

#include "solve/sddp/settings.h"

bool read_starting_point(const struct training_settings *settings, struct policy *policy,
                         struct error *error);

#endif
