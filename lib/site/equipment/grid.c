/* Imports and exports. */
#include "site/equipment/equipment.h"

#define AT(member) offsetof(struct source, member)

static const struct key IMPORT_KEYS[] = {
    {"cost", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", AT(max_mw), DIMENSION_POWER, .form = &SCHEDULE_FORM},
};

static const struct key EXPORT_KEYS[] = {
    {"price", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", AT(max_mw), DIMENSION_POWER, .form = &SCHEDULE_FORM},
};

const struct section_kind IMPORT_SECTION = {"import", false, IMPORT_KEYS, COUNT_OF(IMPORT_KEYS),
                                            source_check_keys};
const struct section_kind EXPORT_SECTION = {"export", false, EXPORT_KEYS, COUNT_OF(EXPORT_KEYS),
                                            source_check_keys};
