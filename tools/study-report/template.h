/* Templates: text with SQL between {{ and }}, as study-report(1) describes. */
#ifndef STUDY_REPORT_TEMPLATE_H
#define STUDY_REPORT_TEMPLATE_H

#include "database.h"

#include <stdio.h>

/* The template's ending says how values are escaped. */
bool template_render(struct database *database, const char *path, FILE *stream,
                     struct error *error);

/* plain_text.c: a page's answer and its first table, for a terminal. */
void write_plain_text(const char *page, FILE *stream);

#endif
