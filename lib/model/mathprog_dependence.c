/* Finds the parameters on which a model depends smoothly: by sums, products and quotients alone.
 * Any other use may change the model's shape, or put a kink or a jump into its numbers. In doubt, a
 * use counts as abrupt, which only costs time. */
#include "model/mathprog_outline.h"

#include "common/memory.h"

#include <ctype.h>

static bool is_any(const struct token *token, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (token_is(token, words[i]))
            return true;
    return false;
}

static bool is_raised(const struct token *after)
{
    return token_is(after, "^") || (token_is(after, "*") && token_is(after + 1, "*"));
}

static bool is_call(const struct token *bracket)
{
    static const char *const leading[] = {"if", "then", "else", "default"};
    return isalpha((unsigned char)*bracket[-1].text) &&
           !is_any(bracket - 1, leading, COUNT_OF(leading));
}

static void mark_uses(const struct outline *outline, const struct statement *user,
                      const struct token *token, const struct token *end, bool abrupt)
{
    for (size_t conditions = 0; token < end && token->length; token = token_skip(token)) {
        const struct token *next = token_skip(token);
        conditions += token_is(token, "if");
        conditions -= conditions > 0 && token_is(token, "then");
        const struct token *after = token_is(next, "[") ? token_skip(next) : next;
        bool here = abrupt || conditions > 0 || is_raised(after);
        struct statement *used = outline_find(outline, token->text, (size_t)token->length, "");
        /* A variable or a constraint gives a number only by a suffix, as in x.ub. */
        if (used && used != user)
            used->acts_abruptly |= used->kind == STATEMENT_PARAMETER ? here : token_is(after, ".");
        if (next > token + 1)
            mark_uses(outline, user, token + 1, next - 1,
                      here || !token_is(token, "(") || is_call(token));
    }
}

static bool has_abrupt_operator(const struct statement *statement)
{
    static const char *const operators[] = {"mod", "div", "less", "&", "integer", "binary"};
    for (const struct token *token = statement->first; token < statement->end; token++)
        if (is_any(token, operators, COUNT_OF(operators)) ||
            ((token_is(token, "min") || token_is(token, "max")) && token_is(token + 1, "{")))
            return true;
    return false;
}

/* Whoever uses the model tests limits such as >= 0 at the ends of the data's range; that does not
 * do for other restrictions, nor for a value that is computed. */
static void read_restrictions(struct statement *parameter)
{
    static const char *const kinds[] = {"in", "integer", "binary", "symbolic", "!"};
    for (const struct token *token = parameter->first; token < parameter->end;
         token = token_skip(token)) {
        bool is_limit = token_is(token, "<") || token_is(token, ">");
        bool follows_sign =
            token > parameter->first && token[-1].length == 1 &&
            (*token[-1].text == '<' || *token[-1].text == '>' || *token[-1].text == ':');
        parameter->has_limits |= is_limit;
        parameter->acts_abruptly |= is_any(token, kinds, COUNT_OF(kinds)) ||
                                    (is_limit && follows_sign) ||
                                    (token_is(token, "=") && !follows_sign);
    }
    parameter->acts_abruptly |=
        statement_has_suffix(parameter, INITIAL_SUFFIX) || parameter->is_recursive;
}

void outline_mark_abrupt(const struct outline *outline)
{
    /* A name is declared before its uses, so going backwards settles each before its own inputs. */
    for (size_t i = outline->count; i-- > 0;) {
        struct statement *statement = &outline->statements[i];
        if (statement->kind > STATEMENT_CONTROL || statement->after_solve)
            continue;
        if (statement->kind == STATEMENT_PARAMETER)
            read_restrictions(statement);
        bool abrupt = statement->kind == STATEMENT_SET || statement->kind == STATEMENT_CONTROL ||
                      statement->acts_abruptly || statement->has_limits ||
                      has_abrupt_operator(statement);
        mark_uses(outline, statement, statement->first, statement->end, abrupt);
    }
}
