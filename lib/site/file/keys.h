/* The table by which a kind of section declares its keys. From it come the reading of the values,
 * their defaults and bounds, "did you mean", and what system-show prints. */
#ifndef SUNKEEP_SITE_FILE_KEYS_H
#define SUNKEEP_SITE_FILE_KEYS_H

#include "site/file/quantity.h"
#include "site/file/settings.h"

/* A value that is more than one number. */
struct key_form {
    bool (*parse)(const char *text, const struct quantity *quantity, void *value,
                  struct error *error);
    void (*write)(const void *value, enum dimension dimension, enum unit_style style, FILE *stream);
};

/* Offsets are within the struct that the section is read into. */
struct key {
    const char *name;
    size_t offset;
    enum dimension dimension;
    bool required, may_be_negative, defaults_to_whole;
    double fallback;
    size_t whole;                /* unless 0, the offset of what 100% is */
    size_t least;                /* unless 0, the offset of its lower bound and default */
    const char *per;             /* as in struct quantity */
    const char *replaced_as;     /* NULL, or the key that keeps the file's value under --set */
    const struct key_form *form; /* NULL for a double */
};

extern const struct key_form SCHEDULE_FORM;

/* One section being read. */
struct reading {
    const struct section *section;
    const char *const *currency; /* which [system] sets while it is read */
    struct error *error;
};

/* Reads the keys in the table's order into a zeroed struct. */
bool keys_read(const struct reading *reading, void *target);
bool key_require(const struct reading *reading, const char *key);
/* Writes nothing for a number that is not set, or sets no limit. */
void key_write(const struct key *key, const void *target, enum unit_style style, FILE *stream);

#endif
