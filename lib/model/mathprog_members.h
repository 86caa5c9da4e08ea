/* The symbols that a model spells out, so that a lattice's header may name them in any case. */
#ifndef SUNKEEP_MODEL_MATHPROG_MEMBERS_H
#define SUNKEEP_MODEL_MATHPROG_MEMBERS_H

#include "model/mathprog_outline.h"

struct symbols {
    struct names exact, folded;
    size_t *exact_of_folded, capacity; /* NOT_FOUND where several differ only in case */
};

bool symbols_collect(const struct outline *outline, struct symbols *symbols, struct error *error);
void symbols_free(struct symbols *symbols);
/* Changes subscripts such as "[UPPER,2]" to the case that the model uses. */
void symbols_respell(const struct symbols *symbols, char *subscripts);

#endif
