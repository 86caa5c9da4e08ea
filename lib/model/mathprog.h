/* Stage models in GNU MathProg; see sunkeep-model(5). */
#ifndef SUNKEEP_MODEL_MATHPROG_H
#define SUNKEEP_MODEL_MATHPROG_H

#include "common/options.h"
#include "solve/program.h"

/* Completes a program of which only the lattice is set. `name` is for messages, and overrides are
 * "PARAM=VALUE". */
bool mathprog_build(const char *text, const char *name, const struct text_list *overrides,
                    struct program *program, struct error *error);

#endif
