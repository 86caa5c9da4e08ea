/* A zip archive in memory, and the XML files in it. */
#ifndef SUNKEEP_COMMON_TEXT_ARCHIVE_H
#define SUNKEEP_COMMON_TEXT_ARCHIVE_H

#include "common/error.h"

#include <stdio.h>

/* Of an archive, and of the text that is made from it. */
enum { MAX_ARCHIVE_BYTES = 256 << 20 };

struct archive;

/* The bytes must outlive it. */
struct archive *archive_open(const char *bytes, size_t size, struct error *error);
void archive_close(struct archive *archive);
bool archive_has(struct archive *archive, const char *member);
/* Writes the member of that name, or with NULL the only one. `path` is for advice. */
bool archive_extract(struct archive *archive, const char *member, const char *path, FILE *to,
                     struct error *error);

/* Names come without their namespace. Any function may be NULL, and false stops the reading. */
struct xml_reader {
    bool (*start)(void *context, const char *name, const char **attributes, struct error *error);
    /* `text` is what stood since the last tag. */
    bool (*end)(void *context, const char *name, const char *text, struct error *error);
    void *context;
};

bool archive_read_xml(struct archive *archive, const char *member, struct xml_reader reader,
                      struct error *error);
/* Its value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

#endif
