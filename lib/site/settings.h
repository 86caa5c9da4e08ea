/* The sections and keys of a system file as text, with the --set overrides applied. */
#ifndef SUNKEEP_SITE_SETTINGS_H
#define SUNKEEP_SITE_SETTINGS_H

#include "common/names.h"

enum section_kind {
    SECTION_SYSTEM,
    SECTION_BATTERY,
    SECTION_GENERATOR,
    SECTION_IMPORT,
    SECTION_EXPORT,
};

enum { MAX_SECTION_KEYS = 12 };

struct setting {
    const char *key;
    char *value;
    size_t line; /* 0 for an override */
};

struct section {
    enum section_kind kind;
    char *name;
    size_t line;
    size_t count;
    struct setting settings[MAX_SECTION_KEYS];
};

/* Zeroed, it is empty. */
struct settings {
    char *file;
    size_t count, capacity;
    struct section *sections;
    struct names folded_names; /* of the sections, in their order */
};

/* Reads the text of a file called `file`. */
bool settings_parse(struct settings *settings, const char *text, const char *file,
                    struct error *error);
/* Applies "NAME.KEY=VALUE". */
bool settings_override(struct settings *settings, const char *override, struct error *error);
/* The text of a file that says the same, to be freed; or NULL. */
char *settings_format(const struct settings *settings, struct error *error);
void settings_free(struct settings *settings);

/* Starts the section "KIND NAME", and sets a key of the latest one. Both refuse what is unknown
 * or repeated. */
bool settings_add_section(struct settings *settings, char *heading, size_t line,
                          struct error *error);
bool settings_add(struct settings *settings, const char *key, const char *value, size_t line,
                  struct error *error);

/* NULL if the key is absent. */
const struct setting *section_find(const struct section *section, const char *key);
/* Puts the key's place before the error's message: its line, its --set, or where the key is
 * absent the section's line. */
void settings_locate(const struct settings *settings, const struct section *section,
                     const char *key, struct error *error);

/* Turns, in place, the spaces and dashes of word processors into plain ones. */
void settings_normalise(char *text);
/* Cuts the spaces off both ends, in place. */
char *trimmed(char *text);

#endif
