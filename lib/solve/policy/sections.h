/* The two large sections of a policy file. A `take` that fails has either raised in->invalid or
 * set the error, and leaves what it built for policy_free. */
#ifndef SUNKEEP_SOLVE_POLICY_SECTIONS_H
#define SUNKEEP_SOLVE_POLICY_SECTIONS_H

#include "solve/policy/bytes.h"
#include "solve/program.h"

void put_lattice(struct encoder *out, const struct lattice *lattice);
bool take_lattice(struct decoder *in, struct lattice *lattice, struct error *error);

/* All of a program but its lattice. */
void put_program(struct encoder *out, const struct program *program);
bool take_program(struct decoder *in, struct program *program, struct error *error);

#endif
