/* Numbers as people type them in a system file: "13.5 kWh", "0,95", "95%", "0.21 $/kWh". */
#ifndef SUNKEEP_SITE_QUANTITY_H
#define SUNKEEP_SITE_QUANTITY_H

#include "common/error.h"

enum dimension {
    DIMENSION_COUNT,
    DIMENSION_POWER,     /* MW */
    DIMENSION_ENERGY,    /* MWh */
    DIMENSION_PRICE,     /* money per MWh */
    DIMENSION_FRACTION,  /* 0 to 1 */
    DIMENSION_RAMP,      /* MW per hour */
    DIMENSION_LOSS_RATE, /* the share lost in an hour */
};

struct quantity {
    enum dimension dimension;
    bool may_be_negative;
    const double *whole;  /* what 100% is, where a power or an energy may be given as a share */
    const char *currency; /* that a price may name */
};

/* Far past any real system, and small enough that no product of them overflows. */
#define LARGEST_QUANTITY 1e12

enum { MAX_ITEM_BYTES = 128 };

bool quantity_parse(const char *text, const struct quantity *quantity, double *value,
                    struct error *error);

/* Copies the next item of a list such as "100:0,15, 300:0,22" and moves *list past it, to NULL
 * after the last. */
bool quantity_list_next(const char **list, char item[MAX_ITEM_BYTES], struct error *error);

#endif
