/* Models in MSPFormat, the form of the MSPLib library: one file has every stage's variables and
 * constraints, and another the lattice. See sunkeep-model(5). */
#ifndef SUNKEEP_MODEL_MSP_H
#define SUNKEEP_MODEL_MSP_H

#include "solve/program.h"

#include <jansson.h>

/* Whether the document means to be an MSPFormat problem. */
bool msp_is_problem(const json_t *document);
/* Fills a zeroed lattice. After a failure, lattice_free is still needed. */
bool msp_read_lattice(json_t *document, struct lattice *lattice, struct error *error);
/* Completes a program of which only the lattice is set. */
bool msp_build(const json_t *document, struct program *program, struct error *error);

#endif
