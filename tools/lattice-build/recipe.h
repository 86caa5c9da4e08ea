/* A lattice described in a few lists, of which the last entry repeats; see lattice-build(1). */
#ifndef LATTICE_BUILD_RECIPE_H
#define LATTICE_BUILD_RECIPE_H

#include "common/options.h"
#include "rows.h"
#include "solve/lattice/lattice.h"

/* As given on the command line; zero or NULL where not. */
struct recipe_options {
    size_t stages, first_node, cycle_to;
    const char *nodes, *noise_probabilities;
    struct text_list probabilities, data, noise;
    struct lattice_stage first; /* only its start */
    double hours, discount;
};

struct recipe {
    const struct recipe_options *options;
    struct rows nodes;               /* one row: the counts from stage 2 on */
    struct rows *matrices;           /* by --probabilities: into stage 2 and on */
    struct rows *data;               /* by --data and then by --noise: a row per stage */
    struct rows noise_probabilities; /* a row per stage */
};

/* Names the lattice's columns too. After a failure, recipe_free is still needed. */
bool recipe_read(struct recipe *recipe, const struct recipe_options *options,
                 struct lattice *lattice, struct error *error);
bool recipe_build(const struct recipe *recipe, struct lattice *lattice, struct error *error);
void recipe_free(struct recipe *recipe);

/* Whether a fault may lie in a file rather than in the command line. */
bool recipe_uses_files(const struct recipe_options *options);

#endif
