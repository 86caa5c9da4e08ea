/* The site as a whole: [system]. */
#include "site/equipment/equipment.h"

#include <string.h>

static bool parse_currency(const char *text, const struct quantity *quantity, void *value,
                           struct error *error)
{
    enum { LONGEST_CURRENCY = 32 };
    (void)quantity;
    *(const char **)value = text;
    return (strlen(text) <= LONGEST_CURRENCY && !strpbrk(text, ",\"")) ||
           fail(error, "expected a symbol or a code, such as $ or EUR");
}

static void write_currency(const void *value, enum dimension dimension, enum unit_style style,
                           FILE *stream)
{
    (void)dimension, (void)style;
    fputs(*(const char *const *)value, stream);
}

static const struct key_form CURRENCY_FORM = {parse_currency, write_currency};

#define AT(member) offsetof(struct system, member)

static const struct key KEYS[] = {
    {"currency", AT(currency), .form = &CURRENCY_FORM},
    {"lost_load_cost", AT(lost_load_cost), DIMENSION_PRICE, .fallback = NAN},
    {"cycle_charging_level", AT(cycle_charging_level), DIMENSION_FRACTION, .fallback = 0.8},
};

const struct section_kind SYSTEM_SECTION = {"system", true, KEYS, COUNT_OF(KEYS), NULL};
