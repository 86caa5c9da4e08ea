/* Numbers as people type them in a system file: "13.5 kWh", "0,95", "95%", "0.21 $/kWh". */
#ifndef SUNKEEP_SITE_FILE_QUANTITY_H
#define SUNKEEP_SITE_FILE_QUANTITY_H

#include "common/error.h"

#include <stdio.h>

enum dimension {
    DIMENSION_COUNT,
    DIMENSION_POWER,     /* MW */
    DIMENSION_ENERGY,    /* MWh */
    DIMENSION_PRICE,     /* money per MWh */
    DIMENSION_FRACTION,  /* 0 to 1 */
    DIMENSION_RAMP,      /* MW per hour */
    DIMENSION_LOSS_RATE, /* the share lost in an hour */
    DIMENSION_FACTOR,
    DIMENSION_MONEY,
    DIMENSION_HOURLY_COST, /* money per hour */
    DIMENSION_POWER_PRICE, /* money per MW */
    DIMENSION_DURATION,    /* hours */
    DIMENSION_YEARS,
    DIMENSION_FUEL_PRICE, /* money per litre */
    DIMENSION_FUEL_SLOPE, /* litres per MWh */
    DIMENSION_FUEL_RATE,  /* litres per hour */
};

struct quantity {
    enum dimension dimension;
    bool may_be_negative;
    const double *whole;  /* what 100% is, where a power or an energy may be given as a share */
    const char *currency; /* that a price may name */
    const char *per;      /* NULL, or what money may also be said to be for, as in "/kW/month" */
};

/* Far past any real system, and small enough that no product of them overflows. */
#define LARGEST_QUANTITY 1e12

enum { MAX_ITEM_BYTES = 128 };

bool quantity_parse(const char *text, const struct quantity *quantity, double *value,
                    struct error *error);

/* A number may be written bare in its base unit, with that unit, or with k in place of M. */
enum unit_style { UNITS_BARE, UNITS_BASE, UNITS_KILO };

/* The base unit, such as "MW" or "/MWh". */
const char *quantity_unit(enum dimension dimension);
void quantity_write(double value, enum dimension dimension, enum unit_style style, FILE *stream);

/* Copies the next item of a list such as "100:0,15, 300:0,22" and moves *list past it, to NULL
 * after the last. */
bool quantity_list_next(const char **list, char item[MAX_ITEM_BYTES], struct error *error);

#endif
