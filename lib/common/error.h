/* Failures travel up as text with their context; only a tool's main prints them and exits. */
#ifndef SUNKEEP_COMMON_ERROR_H
#define SUNKEEP_COMMON_ERROR_H

#include <stdbool.h>
#include <stddef.h>

struct error {
    char text[2048];
};

/* The three macros are false, so that `return fail(error, ...)` ends a function.
 * Word a message as "what is wrong; what to do". */
#define fail(error, ...) (error_format((error), NULL, 0, __VA_ARGS__), false)
/* Starts with "file:line: ", or "file: " where line is 0. */
#define fail_at(error, file, line, ...) (error_format((error), (file), (line), __VA_ARGS__), false)
/* Puts "context: " before the message that is already there. */
#define fail_within(error, ...) (error_prefix((error), __VA_ARGS__), false)

void error_format(struct error *error, const char *file, size_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void error_prefix(struct error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
