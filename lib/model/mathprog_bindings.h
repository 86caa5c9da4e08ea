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
    struct names subscripts; /* as the model spells them */
};

/* Overrides are "NAME=VALUE", and must outlive the bindings. Refuses a scalar parameter that the
 * model uses and nothing gives a value. */
bool bindings_find(const struct outline *outline, const struct lattice *lattice,
                   const struct text_list *overrides, struct bindings *bindings,
                   struct error *error);
void bindings_free(struct bindings *bindings);

/* What a binding's value does to the model; see mathprog_dependence.c. */
enum effect { EFFECT_NONE, EFFECT_SMOOTH, EFFECT_SMOOTH_WITHIN_LIMITS, EFFECT_ABRUPT };
enum effect bindings_effect(const struct bindings *bindings, size_t binding);

/* Their numbers at a node, by binding. */
void bindings_values(const struct bindings *bindings, size_t stage, size_t node, double *values);
/* Writes them, with those numbers, as statements of a data section. */
void bindings_write(const struct bindings *bindings, const double *values, struct script *script);

#endif
