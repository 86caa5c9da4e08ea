/* Models in StochOptFormat 1.0 (Dowson and Garcia); see sunkeep-model(5). */
#ifndef SUNKEEP_MODEL_SOF_H
#define SUNKEEP_MODEL_SOF_H

#include "solve/program.h"

/* Fills a zeroed program, lattice included. `name` is for messages. */
bool sof_build(const char *text, const char *name, struct program *program, struct error *error);

#endif
