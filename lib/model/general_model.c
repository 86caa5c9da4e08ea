#include "model/general_model.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/input.h"
#include "model/json_fields.h"
#include "model/mathprog.h"
#include "model/msp.h"
#include "model/sof.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char BLANKS[] = " \t\n\v\f\r";

static bool has_ending(const char *path, const char *ending)
{
    size_t length = path ? strlen(path) : 0, wanted = strlen(ending);
    if (length >= 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    return length >= wanted && strncasecmp(path + length - wanted, ending, wanted) == 0;
}

static const char *skip_comments(const char *text)
{
    for (text += strspn(text, BLANKS); *text == '#'; text += strspn(text, BLANKS))
        text = strchrnul(text, '\n');
    return text;
}

/* A system file starts with a section, or with a key and its '='. */
static bool starts_as_mathprog(const char *text)
{
    static const char *const starts[] = {"/*",       "set",  "param",  "var",     "minimize",
                                         "maximize", "s.t.", "check",  "display", "printf",
                                         "table",    "for",  "subject"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const char *after = text + strlen(starts[i]);
        if (strncmp(text, starts[i], strlen(starts[i])) == 0)
            return !isalpha((unsigned char)after[-1]) ||
                   (!isalnum((unsigned char)*after) && *after != '_' &&
                    after[strspn(after, BLANKS)] != '=');
    }
    return false;
}

enum model_language model_language_of(const char *path, const char *text)
{
    if (has_ending(path, ".mod"))
        return LANGUAGE_MATHPROG;
    if (has_ending(path, ".ini"))
        return LANGUAGE_OTHER;
    if (has_ending(path, ".json") || text[strspn(text, BLANKS)] == '{')
        return LANGUAGE_JSON;
    return starts_as_mathprog(skip_comments(text)) ? LANGUAGE_MATHPROG : LANGUAGE_OTHER;
}

static bool read_msp_lattice(const char *path, struct lattice *lattice, struct error *error)
{
    char *text = input_read_text(path, MAX_MODEL_BYTES, error);
    json_t *document = text ? document_parse(text, input_name(path), error) : NULL;
    free(text);
    bool read = document && (msp_read_lattice(document, lattice, error) ||
                             fail_within(error, "%s", input_name(path)));
    json_decref(document);
    return read;
}

static bool build_from_json(const json_t *document, const char *name, const char *lattice_path,
                            const struct text_list *overrides, struct program *program,
                            struct error *error)
{
    bool is_msp = msp_is_problem(document);
    if (overrides->count > 0)
        return fail_at(error, name, 0, "%s has nothing to --set; edit the file",
                       is_msp ? "MSPFormat" : "StochOptFormat");
    if (is_msp)
        return (read_msp_lattice(lattice_path, &program->lattice, error) ||
                (!lattice_path && fail_within(error, "%s needs its .lattice.json", name))) &&
               (msp_build(document, program, error) || fail_within(error, "%s", name));
    if (lattice_path && json_object_get(document, "root"))
        return fail_at(error, name, 0, "StochOptFormat has its own lattice; leave out %s",
                       lattice_path);
    return sof_build(document, program, error) || fail_within(error, "%s", name);
}

bool general_model_build(enum model_language language, const char *text, const char *name,
                         const char *lattice_path, const struct text_list *overrides,
                         struct program *program, struct error *error)
{
    if (language == LANGUAGE_MATHPROG)
        return (strlen(text) <= MAX_MATHPROG_BYTES ||
                fail_at(error, name, 0,
                        "a MathProg model is larger than the limit of %d MB; keep "
                        "long series in the lattice",
                        MAX_MATHPROG_BYTES >> 20)) &&
               lattice_read(lattice_path, &program->lattice, error) &&
               mathprog_build(text, name, overrides, program, error);
    json_t *document = document_parse(text, name, error);
    bool built =
        document && build_from_json(document, name, lattice_path, overrides, program, error);
    json_decref(document);
    return built;
}
