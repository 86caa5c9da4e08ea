/* A lattice in Graphviz's dot language: stages from left to right, nodes from the top down. */
#ifndef LATTICE_DOT_DRAWING_H
#define LATTICE_DOT_DRAWING_H

#include "solve/lattice/lattice.h"

struct drawing {
    size_t stage_count;     /* at most so many */
    double min_probability; /* of the transitions that are drawn */
};

void drawing_write(const struct lattice *lattice, struct drawing drawing, FILE *stream);

#endif
