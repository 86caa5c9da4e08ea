/* The grid: [import NAME] and [export NAME]. */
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

const struct equipment IMPORT = {
    .section = {"import", false, IMPORT_KEYS, COUNT_OF(IMPORT_KEYS), source_check_keys},
    .add_to_lp = source_add_to_lp,
    .begin = source_begin,
    .offer = source_offer,
    .report = source_report,
    .bill = source_bill,
};

const struct equipment EXPORT = {
    .section = {"export", false, EXPORT_KEYS, COUNT_OF(EXPORT_KEYS), source_check_keys},
    .add_to_lp = source_add_to_lp,
    .begin = source_begin,
    .offer = source_offer,
    .report = source_report,
    .bill = source_bill,
};
