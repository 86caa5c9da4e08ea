/* A known path is a lattice with one node a stage. Here it takes two blocks of memory, and may be
 * of any length. */
#ifndef SUNKEEP_SITE_CONTROL_PATH_H
#define SUNKEEP_SITE_CONTROL_PATH_H

#include "site/control/node_tracker.h"

/* Fill in each stage's times, and its row of `width` numbers at lattice_data(path, stage, 0). */
bool path_allocate(struct lattice *path, size_t stage_count, size_t width, struct error *error);
void path_free(struct lattice *path);
/* Gives a stage of the path the times of `like`, and `width` numbers from `row`. */
void path_set_stage(struct lattice *path, size_t stage, const struct lattice_stage *like,
                    const double *row, size_t width);

/* Allocates the path through those nodes of the lattice's first stages. */
bool path_of_nodes(struct lattice *path, const struct lattice *lattice, const size_t *nodes,
                   size_t count, struct error *error);
/* Allocates the path of the lattice's mean data from that place on. A place without nodes stands
 * for knowing nothing but the stage. A cycle is followed once more round. */
bool path_of_means(struct lattice *path, const struct lattice *lattice, struct place place,
                   struct error *error);

#endif
