/* Tells titles, the header and rows of units from the data, by the kinds of their cells. */
#ifndef SUNKEEP_SERIES_HISTORY_HEADER_H
#define SUNKEEP_SERIES_HISTORY_HEADER_H

#include "series/history/sample.h"

/* Sets typical, first_data, header and each row's is_data. False if no row looks like data. */
bool header_locate(struct sample *sample);

/* Whether the row is a comment, a rule or a note rather than a name for each column. */
bool header_is_comment(const struct sample *sample, size_t row);
/* 1 if the first column has no place in the header, as R's row names have none; else 0. */
size_t header_shift(const struct sample *sample);

#endif
