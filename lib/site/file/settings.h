/* The sections and keys of a system file as text, with the --set overrides applied. */
#ifndef SUNKEEP_SITE_FILE_SETTINGS_H
#define SUNKEEP_SITE_FILE_SETTINGS_H

#include "common/names.h"

struct key;
struct reading;

struct section_kind {
    const char *name;
    bool is_single; /* it takes no name, so a file has one at most */
    const struct key *keys;
    size_t key_count;
    /* Once the keys are read (keys.h): refuses values that do not go together. */
    bool (*check)(const struct reading *reading, void *target);
};

enum { MAX_SECTION_KEYS = 24 };

struct setting {
    const char *key;
    char *value;
    size_t line; /* 0 for an override */
};

struct section {
    const struct section_kind *kind;
    char *name;
    const char *file;
    size_t line;
    size_t count;
    struct setting settings[MAX_SECTION_KEYS];
};

struct settings {
    const struct section_kind *const *kinds; /* up to a NULL; the first is [system] */
    char *file;
    size_t count, capacity;
    struct section *sections;
    struct names folded_names; /* of the sections, in their order */
};

/* Reads the text of a file called `file` into settings of which only the kinds are set. */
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
 * absent the section's line. Both are false, like `fail`. */
bool section_locate(const struct section *section, const char *key, struct error *error);
#define refuse_key(section, key, error, ...)                                                       \
    (fail((error), __VA_ARGS__) || section_locate((section), (key), (error)))

/* Turns, in place, the spaces and dashes of word processors into plain ones. */
void settings_normalise(char *text);
/* Cuts the spaces off both ends, in place. */
char *trimmed(char *text);

#endif
