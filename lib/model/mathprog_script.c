#include "model/mathprog_script.h"

#include "common/memory.h"
#include "solve/lp/glpk_session.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int open_file(struct script *script)
{
    int descriptor = memfd_create("model", MFD_CLOEXEC);
    snprintf(script->path, sizeof script->path, "/proc/self/fd/%d", descriptor);
    if (descriptor >= 0 && access(script->path, R_OK) == 0)
        return descriptor;
    /* A chroot may have no /proc. */
    if (descriptor >= 0)
        close(descriptor);
    snprintf(script->path, sizeof script->path, "%s/sunkeep-XXXXXX", P_tmpdir);
    descriptor = mkstemp(script->path);
    script->on_disk = descriptor >= 0;
    return descriptor;
}

static bool cannot_write(struct error *error)
{
    return fail(error, "cannot write a working copy of the model: %s", strerror(errno));
}

bool script_open(struct script *script, struct error *error)
{
    int descriptor = open_file(script);
    if (descriptor < 0)
        return cannot_write(error);
    script->stream = fdopen(descriptor, "w");
    if (!script->stream)
        close(descriptor);
    return script->stream || cannot_write(error);
}

void script_close(struct script *script)
{
    if (script->stream)
        fclose(script->stream);
    if (script->on_disk)
        unlink(script->path);
    free(script->origins);
    *script = (struct script){0};
}

static void start_line(struct script *script, const struct token *origin)
{
    struct error ignored;
    if (script->line_count > 0)
        fputc('\n', script->stream);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    if (RESERVE(&script->origins, &script->capacity, script->line_count + 1, &ignored))
        script->origins[script->line_count++] = origin;
    else
        script->out_of_memory = true;
}

void script_line(struct script *script, const struct token *origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    start_line(script, origin);
    vfprintf(script->stream, format, arguments);
    va_end(arguments);
}

void script_copy(struct script *script, const struct token *first, const struct token *end)
{
    for (const struct token *token = first; token < end; token++) {
        if (token == first || token->spaced || token_is(token - 1, ";"))
            start_line(script, token);
        fwrite(token->text, 1, (size_t)token->length, script->stream);
    }
}

struct script_mark script_mark(const struct script *script)
{
    return (struct script_mark){ftello(script->stream), script->line_count};
}

void script_rewind(struct script *script, struct script_mark mark)
{
    fseeko(script->stream, mark.offset, SEEK_SET);
    script->line_count = mark.line_count;
}

bool script_finish(struct script *script, struct error *error)
{
    fputc('\n', script->stream);
    if (script->out_of_memory)
        errno = ENOMEM;
    return (!script->out_of_memory && fflush(script->stream) == 0 && !ferror(script->stream) &&
            ftruncate(fileno(script->stream), ftello(script->stream)) == 0) ||
           cannot_write(error);
}

/* GLPK shows the tokens before an error; those of earlier statements are no help. */
static void quote_context(const char *messages, char *quote, size_t size)
{
    static const char label[] = "\nContext:";
    const char *start = strstr(messages, label);
    *quote = '\0';
    if (!start)
        return;
    start += strlen(label);
    const char *end = strchrnul(start, '\n');
    const char *semicolon = end > start ? memrchr(start, ';', (size_t)(end - start - 1)) : NULL;
    start = semicolon ? semicolon + 1 : start;
    start += strspn(start, " ");
    if (start < end && !strstr(start, "sunkeep_"))
        snprintf(quote, size, " at '%.*s'", (int)(end - start), start);
}

static const char *advice_for(const char *message)
{
    if (strstr(message, "multiplication of linear forms"))
        return "a non-linear term cannot be solved: keep one factor a parameter";
    if (strstr(message, "has invalid type"))
        return "if it holds a variable, that is a non-linear term, which cannot be solved";
    if (strstr(message, "no value for"))
        return "give it in the data section, or a parameter as a lattice column of just that name";
    if (strstr(message, "not defined"))
        return "declare it before its first use";
    if (strstr(message, "syntax error") || strstr(message, "missing"))
        return "look for a missing ';' or operator just before";
    return "correct the model or its data";
}

const struct token *script_explain(const struct script *script, struct error *error)
{
    /* The last message that starts with "PATH:LINE: " is the error; the others are warnings. */
    const char *found = NULL;
    size_t length = strlen(script->path), line = 0;
    for (const char *at = glpk_messages(); (at = strstr(at, script->path)); at += length) {
        char *after;
        size_t number = at[length] == ':' ? strtoul(at + length + 1, &after, 10) : 0;
        if (number > 0 && after[0] == ':' && after[1] == ' ') {
            found = after + 2;
            line = number;
        }
    }
    char message[512] = "GLPK cannot translate the model", quote[128] = "";
    if (found) {
        snprintf(message, sizeof message, "%.*s", (int)strcspn(found, "\n"), found);
        quote_context(found, quote, sizeof quote);
    }
    error_format(error, NULL, 0, "%s%s; %s", message, quote, advice_for(message));
    return script
        ->origins[line > 0 && line <= script->line_count ? line - 1 : script->line_count - 1];
}
