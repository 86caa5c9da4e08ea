/* The LP of a stage that has no optimum, written so that a user can study it. */
#ifndef SDDP_TRAIN_STAGE_DUMP_H
#define SDDP_TRAIN_STAGE_DUMP_H

#include "solve/sddp/run.h"

/* With the incoming state fixed, and the node's cuts. */
bool stage_dump_write(const struct failed_node *dump, const struct policy *policy, const char *path,
                      struct error *error);

#endif
