/* The LP of a stage that has no optimum, written so that a user can study it. */
#ifndef SUNKEEP_SOLVE_SDDP_STAGE_DUMP_H
#define SUNKEEP_SOLVE_SDDP_STAGE_DUMP_H

#include "solve/policy/policy.h"

struct stage_dump {
    bool noted;
    size_t stage, node, state_count;
    double incoming[];
};

struct stage_dump *stage_dump_create(size_t state_count, struct error *error);
/* From any thread. Of several nodes the first is kept, as it is for the message. */
void stage_dump_note(struct stage_dump *dump, size_t stage, size_t node, const double *incoming);
/* With the incoming state fixed, and the node's cuts. */
bool stage_dump_write(const struct stage_dump *dump, const struct policy *policy, const char *path,
                      struct error *error);

#endif
