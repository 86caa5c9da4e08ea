/* The kinds of equipment. */
#ifndef SUNKEEP_SITE_EQUIPMENT_EQUIPMENT_H
#define SUNKEEP_SITE_EQUIPMENT_EQUIPMENT_H

#include "common/memory.h"
#include "site/system.h"

#include <math.h>

extern const struct section_kind SYSTEM_SECTION, BATTERY_SECTION, GENERATOR_SECTION, IMPORT_SECTION,
    EXPORT_SECTION;

/* A source's price or blocks. It reads into the whole source, and must precede max_power. */
extern const struct key_form PRICE_FORM;
bool source_check_keys(const struct reading *reading, void *target);

#endif
