/* A tool's result: standard output, or a file that appears whole or not at all. */
#ifndef SUNKEEP_COMMON_OUTPUT_H
#define SUNKEEP_COMMON_OUTPUT_H

#include "common/error.h"

#include <stdio.h>

enum output_kind { OUTPUT_TEXT, OUTPUT_BINARY };

struct output {
    FILE *stream;
    const char *name;  /* for messages */
    char *destination; /* NULL where the stream is written through */
    char *temporary;   /* NULL while the file has no name */
};

/* A path of NULL or "-" is standard output. A device, FIFO or symbolic link is written through.
 * Binary output to a terminal is refused. */
bool output_open(struct output *output, const char *path, enum output_kind kind,
                 struct error *error);

/* False once a write has failed: long writers call it now and then to stop early. */
bool output_check(struct output *output, struct error *error);

/* Puts the file in place if `succeeded` and every write worked, else discards it. Returns the
 * overall success. Accepts a zeroed output. */
bool output_close(struct output *output, bool succeeded, struct error *error);

#endif
