#include "model/json_fields.h"

#include "common/limits.h"

#include <math.h>
#include <string.h>

/* The line on which the text nests too deeply, or 0. */
static size_t line_too_deep(const char *text)
{
    size_t line = 1, depth = 0;
    for (bool in_string = false; *text; text++) {
        line += *text == '\n';
        if (*text == '"')
            in_string = !in_string;
        else if (in_string)
            text += text[0] == '\\' && text[1];
        else if ((*text == '[' || *text == '{') && ++depth > MAX_JSON_DEPTH)
            return line;
        else if ((*text == ']' || *text == '}') && depth > 0)
            depth--;
    }
    return 0;
}

json_t *document_parse(const char *text, const char *file, struct error *error)
{
    size_t line = line_too_deep(text);
    if (line > 0) {
        error_format(error, file, line, "JSON is nested more than %d deep; no linear model is",
                     MAX_JSON_DEPTH);
        return NULL;
    }
    json_error_t failure;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &failure);
    if (!document)
        error_format(error, file, failure.line > 0 ? (size_t)failure.line : 0,
                     "%s; correct the JSON, or check that the file is whole",
                     *failure.text ? failure.text : "out of memory");
    return document;
}

static const char *describe(json_type type)
{
    switch (type) {
    case JSON_OBJECT:
        return "an object";
    case JSON_ARRAY:
        return "an array";
    case JSON_STRING:
        return "a string";
    default:
        return "a number";
    }
}

bool field_optional(const json_t *object, const char *key, json_type type, json_t **field,
                    struct error *error)
{
    *field = json_object_get(object, key);
    return !*field || json_typeof(*field) == type ||
           fail(error, "\"%s\" is of the wrong type; make it %s", key, describe(type));
}

json_t *field_get(const json_t *object, const char *key, json_type type, struct error *error)
{
    json_t *field;
    if (!field_optional(object, key, type, &field, error))
        return NULL;
    if (!field)
        error_format(error, NULL, 0, "\"%s\" is missing; add it as %s", key, describe(type));
    return field;
}

bool field_number(const json_t *object, const char *key, double *number, struct error *error)
{
    const json_t *field = field_get(object, key, JSON_REAL, error);
    *number = json_real_value(field);
    return field != NULL;
}

bool field_index(const json_t *object, const char *key, size_t limit, size_t *index,
                 struct error *error)
{
    double number;
    if (!field_number(object, key, &number, error))
        return false;
    if (number < 0 || number >= (double)limit || number != floor(number))
        return fail(error, "\"%s\" is %g; make it a whole number from 0 to %zu", key, number,
                    limit - 1);
    *index = (size_t)number;
    return true;
}

const char *field_text(const json_t *object, const char *key, struct error *error)
{
    return json_string_value(field_get(object, key, JSON_STRING, error));
}

bool fields_known(json_t *object, const char *const *keys, size_t count, struct error *error)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        size_t i = 0;
        while (i < count && strcmp(key, keys[i]) != 0)
            i++;
        if (i < count)
            continue;
        const char *closest = closest_name(key, keys, count);
        return closest ? fail(error, "unknown key \"%s\"; did you mean \"%s\"?", key, closest)
                       : fail(error, "unknown key \"%s\"; remove it", key);
    }
    return true;
}

size_t add_short_name(struct names *names, const char *name, struct error *error)
{
    if (*name && strlen(name) <= MAX_NAME_BYTES)
        return names_add(names, name, error);
    error_format(error, NULL, 0, "the name '%.40s' is empty or too long; use 1 to %d bytes", name,
                 MAX_NAME_BYTES);
    return NOT_FOUND;
}
