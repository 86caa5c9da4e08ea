/* Numbers and names as output text. */
#ifndef SUNKEEP_COMMON_TEXT_FORMAT_H
#define SUNKEEP_COMMON_TEXT_FORMAT_H

#include <stddef.h>
#include <stdio.h>

enum {
    NUMBER_BYTES = 32,
    DIGITS_PLAIN = 8,    /* histories, scenarios, trajectories */
    DIGITS_PRECISE = 12, /* lattices, logs, summaries */
    DIGITS_EXACT = 17,   /* reads back as the same double */
};

/* Like "%.*g" but several times faster, with nothing for NaN and never "-0". Needs NUMBER_BYTES
 * at `text`, and returns the end of what it wrote, where it puts a NUL. */
char *format_number(char *text, double value, int digits);
char *format_count(char *text, size_t value);
/* For people: 1,263,293 or 12.35 or 0.004127. Returns `text`. */
char *format_readable(char text[NUMBER_BYTES], double value);

void write_number(FILE *stream, double value, int digits);
/* One CSV field that holds a user's text: quoted as needed, without control characters, and
 * behind an apostrophe if a spreadsheet would take it for a formula. */
void write_csv_text(FILE *stream, const char *text);
/* Undoes that apostrophe. */
const char *csv_text_unguarded(const char *field);

#endif
