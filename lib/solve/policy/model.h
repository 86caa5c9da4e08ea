/* A program, and the source that it was made from where a policy file keeps that instead. */
#ifndef SUNKEEP_SOLVE_POLICY_MODEL_H
#define SUNKEEP_SOLVE_POLICY_MODEL_H

#include "solve/policy/bytes.h"
#include "solve/program.h"

struct run;

struct model {
    struct program program;
    const struct source_format *source_format; /* NULL without a source */
    void *source;
};

/* The program's LPs can be built again from a source and the lattice. */
struct source_format {
    void (*put)(struct encoder *out, const void *source);
    /* Sets model->source, and completes a program of which only the lattice is set. */
    bool (*take)(struct decoder *in, struct model *model, struct error *error);
    void (*free)(void *source);
    /* These two may be NULL: a method of training that knows more of the source than the LPs say,
     * and the kind of future cost that it makes. Where it does not apply, it leaves empty cuts. */
    bool (*train)(struct run *run, bool *applies, struct error *error);
    const struct future_kind *future_kind;
};

static inline void model_free(struct model *model)
{
    program_free(&model->program);
    if (model->source)
        model->source_format->free(model->source);
    *model = (struct model){0};
}

#endif
