/* The lattice of Kaneda et al., section IV-C, from scenario tables. */
#ifndef SUNKEEP_NETLOAD_LATTICE_TABLE_LATTICE_H
#define SUNKEEP_NETLOAD_LATTICE_TABLE_LATTICE_H

#include "solve/lattice/lattice.h"
#include "sources.h"

bool table_lattice_build(const struct sources *sources, const struct lattice_settings *settings,
                         struct lattice *lattice, struct error *error);

#endif
