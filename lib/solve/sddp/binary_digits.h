/* Planes in a whole number from 0 to 5 reach only the convex envelope of its cost, but planes in
 * its binary digits reach the cost itself. So where all states are bounded whole numbers, those
 * that are not binary get their digits as further states, called NAME#0, NAME#1 and so on. */
#ifndef SUNKEEP_SOLVE_SDDP_BINARY_DIGITS_H
#define SUNKEEP_SOLVE_SDDP_BINARY_DIGITS_H

#include "solve/program.h"

/* Leaves any other program as it is. */
bool add_binary_digits(struct program *program, struct error *error);

bool state_has_digits(const struct program *program, size_t state);
/* The states before the first digit. */
size_t own_state_count(const struct program *program);
/* Sets the digits from those. */
void set_binary_digits(const struct program *program, double *state);

#endif
