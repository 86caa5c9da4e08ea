/* The keys that say what equipment costs to own, and the sections that have little else. */
#ifndef SUNKEEP_SITE_EQUIPMENT_SIZING_H
#define SUNKEEP_SITE_EQUIPMENT_SIZING_H

#include "site/system.h"

#define NO_SIZING ((struct sizing){.life = {INFINITY, INFINITY, INFINITY}})

extern const struct key_form LIFE_FORM;

/* Rows for a table of keys. `at` is the offset of a struct sizing. */
// clang-format off
#define SIZING_KEYS(at, dimension)                                                                 \
    {"capital_cost", (at) + offsetof(struct sizing, capital_cost), (dimension), .fallback = 0},    \
    {"yearly_cost", (at) + offsetof(struct sizing, yearly_cost), (dimension), .per = "year"},      \
    {"life", (at) + offsetof(struct sizing, life), .form = &LIFE_FORM}
// clang-format on

/* Completes the life, and refuses one in cycles or in hours where nothing counts them. */
bool sizing_check(const struct reading *reading, struct sizing *sizing, bool has_cycles,
                  bool has_hours);

extern const struct section_kind PV_SECTION, WIND_SECTION;

#endif
