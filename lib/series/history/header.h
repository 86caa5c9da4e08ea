/* Tells titles, the header and rows of units from the data, by the kinds of their cells. */
#ifndef SUNKEEP_SERIES_HISTORY_HEADER_H
#define SUNKEEP_SERIES_HISTORY_HEADER_H

#include "series/history/sample.h"

/* Finds the data and the header above them, and describes the columns. */
bool header_read(struct sample *sample, const char *file, struct error *error);
/* The same for a later heading: the sample's last row is data, and no other is. */
bool header_read_later(struct sample *sample, struct error *error);

#endif
