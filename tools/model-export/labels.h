/* Names for all columns and rows of a stage's LPs, also those that the model leaves unnamed. */
#ifndef MODEL_EXPORT_LABELS_H
#define MODEL_EXPORT_LABELS_H

#include "solve/program.h"

/* Each list is distinct, and in the order of the LP. */
struct labels {
    struct names columns, rows;
};

bool labels_make(const struct program *program, size_t stage, struct labels *labels,
                 struct error *error);
/* Adds to the columns a name for each row's random right-hand side. */
bool labels_add_noise(struct labels *labels, struct error *error);
void labels_free(struct labels *labels);

#endif
