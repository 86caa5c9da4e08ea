/* The values that a stage model's parameters take from outside: from the node, or from --set. */
#ifndef SUNKEEP_MODEL_MATHPROG_BINDINGS_H
#define SUNKEEP_MODEL_MATHPROG_BINDINGS_H

#include "common/options.h"
#include "model/mathprog_outline.h"
#include "model/mathprog_script.h"
#include "solve/lattice/lattice.h"

struct binding;

struct bindings {
    const struct lattice *lattice;
    size_t count, capacity;
    struct binding *items; /* those of one parameter together */
    struct names overridden;
};

/* Overrides are "NAME=VALUE", and must outlive the bindings. Refuses a scalar parameter that the
 * model uses and nothing gives a value. */
bool bindings_find(const struct outline *outline, const struct lattice *lattice,
                   const struct text_list *overrides, struct bindings *bindings,
                   struct error *error);
void bindings_free(struct bindings *bindings);

/* Writes them as statements of a data section. */
void bindings_write(const struct bindings *bindings, size_t stage, size_t node,
                    struct script *script);

#endif
