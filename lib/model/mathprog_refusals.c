/* What GLPK would run, but a stage model must not have. */
#include "model/mathprog_outline.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool reads_table(const struct statement *statement)
{
    const struct token *mode = statement->first + 2;
    if (!token_is(statement->first, "table"))
        return false;
    while (*mode->text == '"' || *mode->text == '\'') /* an alias */
        mode++;
    return token_is(mode, "IN");
}

/* GLPK draws the same numbers at every node and for every seed. */
static bool check_function(const struct token *token, struct error *error)
{
    static const char *const random[] = {"Irand224", "Uniform01", "Uniform", "Normal01", "Normal"};
    if (!token_is(token + 1, "("))
        return true;
    for (size_t i = 0; i < COUNT_OF(random); i++)
        if (token_is(token, random[i]))
            return fail(error,
                        "%s() would give one number for all nodes and seeds; chance belongs "
                        "in the lattice, so make this a parameter with a column there",
                        random[i]);
    return !token_is(token, "gmtime") ||
           fail(error, "gmtime() would make each run another model; give the time with --set");
}

/* The number at a token, if one of `endings` follows it; else NAN. */
static double literal(const struct token *token, const char *endings, const char **end)
{
    char *after;
    double value = strtod(token->text, &after);
    after -= after > token->text && after[-1] == '.' && *after == '.'; /* as in 1..9 */
    *end = after + strspn(after, " \t\n");
    return after > token->text && **end && strchr(endings, **end) ? value : NAN;
}

/* The same, or the value of a parameter that is declared equal to a number. */
static double plain_value(const struct outline *outline, const struct token *token,
                          const char *endings, const char **end)
{
    const struct statement *named = outline_find(outline, token->text, (size_t)token->length, "");
    if (!named)
        return literal(token, endings, end);
    double value =
        named->assignment && !named->domain ? literal(named->assignment + 2, ";", end) : NAN;
    *end = token[1].text;
    return token[1].length && strchr(endings, **end) ? value : NAN;
}

/* A range whose ends are computed is left to the limit on GLPK's memory. */
static bool check_range(const struct outline *outline, const struct token *dots,
                        struct error *error)
{
    const char *end;
    bool starts_plainly = token_is(dots - 2, "in") || strchr("{,=(", *dots[-2].text);
    double first = starts_plainly ? plain_value(outline, dots - 1, ".", &end) : NAN;
    double last = plain_value(outline, dots + 2, ",:;})b", &end), step = 1;
    if (!isnan(last) && *end == 'b') {
        while (dots->length && dots->text < end)
            dots++;
        step = token_is(dots, "by") ? plain_value(outline, dots + 1, ",:;})", &end) : NAN;
    }
    return step == 0 || !((last - first) / step >= MAX_MATHPROG_MEMBERS) ||
           fail(error, "a range has %.3g members, past the limit of %d; use fewer",
                (last - first) / step + 1, MAX_MATHPROG_MEMBERS);
}

bool outline_check_runnable(const struct outline *outline, const struct statement *statement,
                            struct error *error)
{
    if (statement->after_solve || statement->kind == STATEMENT_DATA)
        return true;
    if (reads_table(statement))
        return fail(error, "a stage model reads no tables; put the numbers in its data section or "
                           "in the lattice");
    if (statement->kind == STATEMENT_OUTPUT)
        return true;
    /* Only a range that is gone through is costly; a test for membership is not. */
    bool defines_set = false;
    size_t braces = 0;
    for (const struct token *token = statement->first; token < statement->end; token++) {
        braces += token_is(token, "{");
        braces -= braces > 0 && token_is(token, "}");
        defines_set |= statement->kind == STATEMENT_SET && token_is(token, "=");
        bool is_range = token_is(token, ".") && token_is(token + 1, ".");
        if (!check_function(token, error) ||
            (is_range && (braces > 0 || defines_set) && !check_range(outline, token, error)))
            return false;
    }
    return true;
}
