#include "site/file/settings.h"

#include "common/limits.h"
#include "common/memory.h"
#include "site/file/keys.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *trimmed(char *text)
{
    text += strspn(text, " ");
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        text[--length] = '\0';
    return text;
}

static void fold(const char *name, char folded[MAX_NAME_BYTES + 1])
{
    size_t i = 0;
    for (; i < MAX_NAME_BYTES && name[i]; i++)
        folded[i] = name_letter(name[i]);
    folded[i] = '\0';
}

/* The word's index among the choices, or NOT_FOUND with an error that lists them. */
static size_t choose(const char *what, const char *word, const char *const *choices, size_t count,
                     struct error *error)
{
    char folded[MAX_NAME_BYTES + 1], list[512] = "", guess[64] = "";
    fold(word, folded);
    for (char *dash = strchr(folded, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    for (size_t i = 0, used = 0; i < count; i++) {
        if (strcmp(folded, choices[i]) == 0)
            return i;
        used += (size_t)snprintf(list + used, sizeof list - used, i ? ", %s" : "%s", choices[i]);
    }
    const char *closest = closest_name(folded, choices, count);
    if (closest)
        snprintf(guess, sizeof guess, "did you mean \"%s\"? ", closest);
    error_format(error, NULL, 0, "unknown %s \"%.100s\"; %s%s choices are %s", what, word, guess,
                 closest ? "The" : "the", list);
    return NOT_FOUND;
}

/* Whether NAME.mw or cost.NAME would be, or be taken for, another column of the trajectories. */
static bool is_reserved(const char *folded)
{
    static const char *const RESERVED[] = {"system", "shed", "spill", "net_load",
                                           "cost",   "mw",   "mwh",   "end_value"};
    static const char *const ENDINGS[] = {".mw", "_mw", ".mwh", "_mwh"};
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++)
        if (strcmp(folded, RESERVED[i]) == 0)
            return true;
    size_t length = strlen(folded);
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (length > strlen(ENDINGS[i]) &&
            !strcmp(folded + length - strlen(ENDINGS[i]), ENDINGS[i]))
            return true;
    return strncmp(folded, "cost.", strlen("cost.")) == 0;
}

static bool check_name(const struct settings *settings, const struct section_kind *kind,
                       const char *name, const char *folded, struct error *error)
{
    enum { LONGEST_NAME = 200 }; /* leaves room for the endings of column names */
    if (strlen(name) > LONGEST_NAME)
        return fail(error, "the name is longer than %d bytes; shorten it", LONGEST_NAME);
    if (strchr(name, '['))
        return fail(error, "the name \"%s\" holds a bracket; choose another", name);
    if (kind->is_single && strcmp(folded, kind->name) != 0)
        return fail(error, "[%s] takes no name; remove \"%s\"", kind->name, name);
    if (!kind->is_single && is_reserved(folded))
        return fail(error,
                    "the name \"%s\" would be confused with other columns of the results; choose "
                    "another",
                    name);
    size_t earlier = names_find(&settings->folded_names, folded);
    if (earlier != NOT_FOUND)
        return fail(error, "the name \"%s\" is already used on line %zu; give each section its own",
                    name, settings->sections[earlier].line);
    if (settings->count > MAX_ASSETS)
        return fail(error, "more than %d sections; merge those that are alike", MAX_ASSETS);
    return true;
}

bool settings_add_section(struct settings *settings, char *heading, size_t line,
                          struct error *error)
{
    char *word = trimmed(heading), *name = word + strcspn(word, " ");
    if (*name)
        *name++ = '\0';
    const char *choices[MAX_SECTION_KEYS];
    size_t count = 0;
    for (; settings->kinds[count]; count++)
        choices[count] = settings->kinds[count]->name;
    size_t index = choose("kind of section", word, choices, count, error);
    if (index == NOT_FOUND)
        return false;
    const struct section_kind *kind = settings->kinds[index];
    const char *own_name = *name ? trimmed(name) : kind->name;
    char folded[MAX_NAME_BYTES + 1];
    fold(own_name, folded);
    if (!check_name(settings, kind, own_name, folded, error) ||
        !RESERVE(&settings->sections, &settings->capacity, settings->count + 1, error) ||
        names_add(&settings->folded_names, folded, error) == NOT_FOUND)
        return false;
    struct section *section = &settings->sections[settings->count++];
    *section = (struct section){.kind = kind, .file = settings->file, .line = line};
    section->name = duplicate_text(own_name, error);
    return section->name != NULL;
}

const struct setting *section_find(const struct section *section, const char *key)
{
    for (size_t i = 0; i < section->count; i++)
        if (strcmp(section->settings[i].key, key) == 0)
            return &section->settings[i];
    return NULL;
}

static bool section_put(struct section *section, const char *key, const char *value, size_t line,
                        struct error *error)
{
    char *copy = duplicate_text(value, error);
    if (!copy)
        return false;
    const struct setting *earlier = section_find(section, key);
    struct setting *setting =
        &section->settings[earlier ? (size_t)(earlier - section->settings) : section->count++];
    free(setting->value);
    *setting = (struct setting){key, copy, line};
    return true;
}

static void section_remove(struct section *section, const struct setting *setting)
{
    size_t at = (size_t)(setting - section->settings);
    free(setting->value);
    memmove(&section->settings[at], setting + 1, (--section->count - at) * sizeof *setting);
    section->settings[section->count] = (struct setting){0};
}

static bool section_set(struct section *section, const char *word, const char *value, size_t line,
                        struct error *error)
{
    char what[32];
    const char *choices[MAX_SECTION_KEYS];
    snprintf(what, sizeof what, "%s key", section->kind->name);
    for (size_t i = 0; i < section->kind->key_count; i++)
        choices[i] = section->kind->keys[i].name;
    size_t index = choose(what, word, choices, section->kind->key_count, error);
    if (index == NOT_FOUND)
        return false;
    const char *key = choices[index];
    const struct setting *earlier = section_find(section, key);
    if (earlier && line > 0)
        return fail(error, "%s is already set on line %zu; keep one of the two", key,
                    earlier->line);
    if (!*value && line > 0)
        return fail(error, "%s has no value; give one, or leave the key out", key);
    const char *keeper = section->kind->keys[index].replaced_as;
    if (keeper && earlier && earlier->line > 0 && !section_find(section, keeper) &&
        !section_put(section, keeper, earlier->value, earlier->line, error))
        return false;
    if (!*value && earlier)
        section_remove(section, earlier);
    return !*value || section_put(section, key, value, line, error);
}

bool settings_add(struct settings *settings, const char *key, const char *value, size_t line,
                  struct error *error)
{
    if (settings->count == 0)
        return fail(error,
                    "\"%.100s\" stands before any section; start one, such as [system] or "
                    "[battery NAME]",
                    key);
    return section_set(&settings->sections[settings->count - 1], key, value, line, error);
}

static struct section *find_section(struct settings *settings, const char *name,
                                    struct error *error)
{
    const struct names *names = &settings->folded_names;
    char folded[MAX_NAME_BYTES + 1];
    fold(name, folded);
    for (const struct section_kind *const *kind = settings->kinds; *kind; kind++)
        if ((*kind)->is_single && !strcmp(folded, (*kind)->name) &&
            names_find(names, folded) == NOT_FOUND &&
            !settings_add_section(settings, folded, 0, error))
            return NULL;
    size_t index = names_find(names, folded);
    if (index != NOT_FOUND)
        return &settings->sections[index];
    const char *closest = closest_name(folded, (const char *const *)names->items, names->count);
    if (closest)
        error_format(error, NULL, 0, "%s has no section named \"%s\"; did you mean \"%s\"?",
                     settings->file, name, settings->sections[names_find(names, closest)].name);
    else
        error_format(error, NULL, 0,
                     "%s has no section named \"%s\"; use a section's name, as bank in "
                     "[battery bank], or system",
                     settings->file, name);
    return NULL;
}

static bool apply_override(struct settings *settings, char *text, struct error *error)
{
    char *equals = strrchr(text, '=');
    char *dot = equals ? memrchr(text, '.', (size_t)(equals - text)) : NULL;
    if (!dot)
        return fail(error, "expected NAME.KEY=VALUE, such as bank.energy=2000");
    *dot = *equals = '\0';
    /* What a file could not hold would change when the policy's copy of it is read. */
    char *value = trimmed(equals + 1);
    for (const char *c = value; *c; c++)
        if (iscntrl((unsigned char)*c) || strchr(";#", *c) || (*c == ',' && !c[1]))
            return fail(error, "the value holds a comment or a line break, or ends in a comma; "
                               "remove that");
    struct section *section = find_section(settings, trimmed(text), error);
    return section && section_set(section, trimmed(dot + 1), value, 0, error);
}

bool settings_override(struct settings *settings, const char *override, struct error *error)
{
    char *text = duplicate_text(override, error);
    if (text)
        settings_normalise(text);
    bool applied = text && apply_override(settings, text, error);
    free(text);
    return applied || fail_within(error, "--set %.300s", override);
}

bool section_locate(const struct section *section, const char *key, struct error *error)
{
    const struct setting *setting = section_find(section, key);
    if (!setting)
        return fail_within(error, "%s:%zu", section->file, section->line);
    return setting->line ? fail_within(error, "%s:%zu: %s", section->file, setting->line, key)
                         : fail_within(error, "--set %s.%s", section->name, key);
}

char *settings_format(const struct settings *settings, struct error *error)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    bool written = stream != NULL;
    for (size_t i = 0; written && i < settings->count; i++) {
        const struct section *section = &settings->sections[i];
        bool named = !section->kind->is_single;
        written = fprintf(stream, "%s[%s%s%s]\n", i ? "\n" : "", section->kind->name,
                          named ? " " : "", named ? section->name : "") > 0;
        for (size_t j = 0; written && j < section->count; j++)
            written = fprintf(stream, "%s = %s\n", section->settings[j].key,
                              section->settings[j].value) > 0;
    }
    if (stream && fclose(stream) == 0 && written && text)
        return text;
    free(text);
    error_format(error, NULL, 0, "out of memory; allow more");
    return NULL;
}

void settings_free(struct settings *settings)
{
    for (size_t i = 0; i < settings->count; i++) {
        for (size_t j = 0; j < settings->sections[i].count; j++)
            free(settings->sections[i].settings[j].value);
        free(settings->sections[i].name);
    }
    free(settings->sections);
    free(settings->file);
    names_free(&settings->folded_names);
}
