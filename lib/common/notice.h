/* Messages on standard error, as "tool: text". Control characters and broken UTF-8 in the text
 * are shown as '?', so that a user's file cannot drive the terminal. */
#ifndef SUNKEEP_COMMON_NOTICE_H
#define SUNKEEP_COMMON_NOTICE_H

#include <stdbool.h>

void notice_setup(const char *tool, bool quiet);

/* Silent under -q. */
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Never silent. */
void notice_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* One line that the next message overwrites: only on a terminal, only once the tool has run for
 * half a second, and a few times a second at most. */
void notice_progress(const char *format, ...) __attribute__((format(printf, 1, 2)));
void notice_progress_clear(void);

/* Replaces, in place, what a terminal would not show as text. */
void text_make_printable(char *text);

#endif
