#include "site/file/keys.h"

#include "site/file/schedule.h"

#include <math.h>

static bool parse_schedule(const char *text, const struct quantity *quantity, void *value,
                           struct error *error)
{
    return schedule_parse(text, quantity, value, error);
}

static void write_schedule(const void *value, enum dimension dimension, enum unit_style style,
                           FILE *stream)
{
    schedule_write(value, dimension, style, stream);
}

const struct key_form SCHEDULE_FORM = {parse_schedule, write_schedule};

static void *member(void *target, size_t offset)
{
    return (char *)target + offset;
}

bool key_require(const struct reading *reading, const char *key)
{
    return section_find(reading->section, key) ||
           refuse_key(reading->section, key, reading->error,
                      "\"%s\" has no %s; add a line %s = ...", reading->section->name, key, key);
}

static bool read_key(const struct reading *reading, const struct key *key, void *target)
{
    const struct setting *setting = section_find(reading->section, key->name);
    void *value = member(target, key->offset);
    size_t origin = key->defaults_to_whole ? key->whole : key->least;
    if (!key->form)
        *(double *)value = origin ? *(double *)member(target, origin) : key->fallback;
    if (!setting)
        return true;
    struct quantity quantity = {key->dimension, key->may_be_negative,
                                key->whole ? member(target, key->whole) : NULL, *reading->currency,
                                key->per};
    return (key->form ? key->form->parse(setting->value, &quantity, value, reading->error)
                      : quantity_parse(setting->value, &quantity, value, reading->error)) ||
           section_locate(reading->section, key->name, reading->error);
}

/* Units and percentages round, so a value may be just outside. */
static bool check_bounds(const struct reading *reading, const struct key *key, void *target)
{
    bool is_energy = key->dimension == DIMENSION_ENERGY;
    if (!key->whole || !(is_energy || key->dimension == DIMENSION_POWER))
        return true;
    double *value = member(target, key->offset), high = *(double *)member(target, key->whole);
    double low = key->least ? *(double *)member(target, key->least) : 0;
    const char *unit = quantity_unit(key->dimension);
    if (*value > high * (1 + 1e-12))
        return refuse_key(reading->section, key->name, reading->error,
                          "%g %s is more than the %s of %g %s; lower it, or check its unit", *value,
                          unit, is_energy ? "energy" : "max_power", high, unit);
    if (*value < low * (1 - 1e-12))
        return refuse_key(reading->section, key->name, reading->error,
                          "%g %s is less than the minimum of %g %s; raise it", *value, unit, low,
                          unit);
    *value = fmin(fmax(*value, low), high);
    return true;
}

bool keys_read(const struct reading *reading, void *target)
{
    const struct section_kind *kind = reading->section->kind;
    const struct key *end = kind->keys + kind->key_count;
    for (const struct key *key = kind->keys; key < end; key++)
        if (!read_key(reading, key, target))
            return false;
    for (const struct key *key = kind->keys; key < end; key++)
        if (key->required && !key_require(reading, key->name))
            return false;
    if (kind->check && !kind->check(reading, target))
        return false;
    for (const struct key *key = kind->keys; key < end; key++)
        if (!check_bounds(reading, key, target))
            return false;
    return true;
}

void key_write(const struct key *key, const void *target, enum unit_style style, FILE *stream)
{
    const void *value = (const char *)target + key->offset;
    if (key->form)
        key->form->write(value, key->dimension, style, stream);
    else if (isfinite(*(const double *)value))
        quantity_write(*(const double *)value, key->dimension, style, stream);
}
