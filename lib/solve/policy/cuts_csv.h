/* Cuts as CSV, in the model's own sense and exact to the last bit; see sunkeep-cuts(5). */
#ifndef SUNKEEP_SOLVE_POLICY_CUTS_CSV_H
#define SUNKEEP_SOLVE_POLICY_CUTS_CSV_H

#include "solve/policy/policy.h"

/* Writes ",slope.NAME" for each state. */
void write_slope_names(FILE *stream, const struct names *states);

void cuts_csv_write(const struct policy *policy, FILE *stream);
/* Adds the file's cuts to the policy's. */
bool cuts_csv_read(const char *path, struct policy *policy, struct error *error);

#endif
