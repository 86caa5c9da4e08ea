/* The deterministic equivalent: one LP with a copy of the stage for every node of the tree. */
#ifndef MODEL_EXPORT_EQUIVALENT_H
#define MODEL_EXPORT_EQUIVALENT_H

#include "solve/lp/lp_write.h"
#include "solve/program.h"

/* Names end in @STAGE.BRANCH, the branches of a stage counted in the order of their paths. */
bool equivalent_write(const struct program *program, enum lp_format format, FILE *stream,
                      struct error *error);

#endif
