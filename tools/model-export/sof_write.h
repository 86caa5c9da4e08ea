/* A program as StochOptFormat 1.0. Each node of the lattice becomes a node with a subproblem of
 * its own, since SDDP.jl does not read random coefficients in constraints. */
#ifndef MODEL_EXPORT_SOF_WRITE_H
#define MODEL_EXPORT_SOF_WRITE_H

#include "solve/program.h"

bool sof_write(const struct program *program, FILE *stream, struct error *error);

#endif
