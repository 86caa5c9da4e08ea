/* A figure with as many digits as its interval deserves. */
#ifndef SUNKEEP_COMMON_TEXT_INTERVAL_H
#define SUNKEEP_COMMON_TEXT_INTERVAL_H

#include "common/text/format.h"

/* As format_readable, but down to the second digit of the half-width, or to nine digits if that is
 * sooner. Returns `text`. */
char *format_within(char text[NUMBER_BYTES], double value, double halfwidth);

#endif
