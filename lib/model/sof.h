/* Models in StochOptFormat 1.0 (Dowson and Garcia); see sunkeep-model(5). */
#ifndef SUNKEEP_MODEL_SOF_H
#define SUNKEEP_MODEL_SOF_H

#include "solve/program.h"

#include <jansson.h>

/* Fills a zeroed program, lattice included. */
bool sof_build(const json_t *document, struct program *program, struct error *error);

#endif
