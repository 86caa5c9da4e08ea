/* The empty lattice that both methods fill. */
#ifndef SUNKEEP_NETLOAD_LATTICE_FRAME_H
#define SUNKEEP_NETLOAD_LATTICE_FRAME_H

#include "solve/lattice/lattice.h"
#include "sources.h"

/* Timed stages with the first `column_count` columns of lattice/forecast.h: one first node, then
 * room for `width` nodes. Whoever fills a stage lowers its node count to what it holds. */
bool frame_allocate(const struct sources *sources, size_t days, size_t width, size_t column_count,
                    struct lattice *lattice, struct error *error);

#endif
