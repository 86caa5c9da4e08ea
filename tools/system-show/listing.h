/* Every key of a system, section by section. */
#ifndef SUNKEEP_SYSTEM_SHOW_LISTING_H
#define SUNKEEP_SYSTEM_SHOW_LISTING_H

#include "site/system.h"

enum listing_format { LISTING_TABLE, LISTING_CSV, LISTING_INI };

bool listing_write(const struct system *system, enum listing_format format, FILE *stream,
                   struct error *error);

#endif
