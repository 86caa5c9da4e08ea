#include "common/text/separator.h"

#include "common/text/number.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* In order of preference: commas and spaces also stand within numbers and times. */
static const char candidates[] = "\t;|, ";
enum { COMMA = 3, SPACE = 4, CANDIDATE_COUNT = 5 };

/* Titles and notes have punctuation of their own, so rows of numbers count for more. */
enum { LABELLED_DATA_WEIGHT = 8, DATA_WEIGHT = 32 };

enum { SHORT_LINE_BYTES = 64 };

struct votes {
    size_t scores[CANDIDATE_COUNT];
    size_t comma_instead[CANDIDATE_COUNT]; /* the score of lines with commas but without it */
    size_t data_lines, lone_numbers, rising_numbers;
    double last_whole_part;
    bool header_has_comma;
};

char separator_declared(const struct line *line)
{
    size_t start = line->length && line->text[0] == '"';
    if (line->length < start + 5 || strncasecmp(line->text + start, "sep=", 4) != 0)
        return 0;
    char separator = line->text[start + 4];
    if (separator != '\t' && separator != ' ' &&
        (separator == '"' || !ispunct((unsigned char)separator)))
        return 0;
    return separator;
}

static bool is_mostly_digits(const struct line *line)
{
    size_t digits = 0, letters = 0;
    for (size_t i = 0; i < line->length; i++) {
        digits += isdigit((unsigned char)line->text[i]) != 0;
        letters += isalpha((unsigned char)line->text[i]) || line->text[i] & 0x80;
    }
    return digits > 0 && 2 * digits >= letters && line->text[0] != '#';
}

/* The nearest character that is not padding, or 0 at the line's edge. */
static unsigned char neighbour(const struct line *line, size_t at, int direction)
{
    do
        at += (size_t)direction;
    while (at < line->length && line->text[at] == ' ');
    return at < line->length ? (unsigned char)line->text[at] : 0;
}

static bool may_separate(const struct line *line, size_t at, bool is_data)
{
    if (line->text[at] == ' ')
        return at > 0 && line->text[at - 1] != ' ' && neighbour(line, at, 1);
    unsigned char before = neighbour(line, at, -1), after = neighbour(line, at, 1);
    if (line->text[at] == '\t' && (strchr(",;\t", before) || strchr(",;", after)))
        return false; /* padding */
    return !is_data || !isalpha(before) || !isalpha(after);
}

/* "12,5" is one number, unless the part before the comma counts rows, hours or seconds. */
static void vote_on_lone_number(struct votes *votes, const struct line *line)
{
    char text[SHORT_LINE_BYTES];
    if (line->length >= sizeof text)
        return;
    size_t length = line->length;
    while (length && line->text[length - 1] == ' ')
        length--;
    memcpy(text, line->text, length);
    text[length] = '\0';
    double value;
    if (number_parse(text + strspn(text, " "), DECIMAL_COMMA, &value) == NUMBER_INVALID)
        return;
    votes->lone_numbers++;
    double whole_part = (double)strtoll(text, NULL, 10);
    votes->rising_numbers += whole_part == votes->last_whole_part + 1 || whole_part > 1e9;
    votes->last_whole_part = whole_part;
}

static void vote(struct votes *votes, const struct line *line)
{
    bool is_data = is_mostly_digits(line), quoted = false, found[CANDIDATE_COUNT] = {false};
    for (size_t i = 0; i < line->length; i++) {
        quoted ^= line->text[i] == '"';
        const char *candidate = quoted ? NULL : memchr(candidates, line->text[i], CANDIDATE_COUNT);
        if (candidate && !found[candidate - candidates])
            found[candidate - candidates] = may_separate(line, i, is_data);
    }
    size_t weight = !is_data                                ? 1
                    : isalpha((unsigned char)line->text[0]) ? LABELLED_DATA_WEIGHT
                                                            : DATA_WEIGHT;
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        votes->scores[i] += found[i] ? weight : 0;
        votes->comma_instead[i] += !found[i] && found[COMMA] ? weight : 0;
    }
    if (is_data) {
        votes->data_lines++;
        vote_on_lone_number(votes, line);
    } else if (!votes->lone_numbers) {
        votes->header_has_comma = found[COMMA];
    }
}

static char count_votes(const struct votes *votes)
{
    if (2 * votes->lone_numbers > votes->data_lines && !votes->header_has_comma &&
        4 * votes->rising_numbers <= 3 * votes->lone_numbers)
        return NO_SEPARATOR;
    size_t best = 0;
    for (size_t i = 1; i < COMMA; i++)
        if (votes->scores[i] > votes->scores[best])
            best = i;
    if (votes->scores[best] <= votes->comma_instead[best])
        best = COMMA;
    if (votes->data_lines && 8 * votes->scores[best] < votes->scores[SPACE])
        best = SPACE;
    return candidates[best];
}

char separator_detect(struct lines *lines, size_t line_count)
{
    struct votes votes = {.data_lines = 0};
    struct bookmark start = lines_look_ahead(lines);
    struct line line;
    struct error ignored; /* a bad line is reported when it is read in earnest */
    char declared = 0;
    for (size_t seen = 0, bytes = 0; seen < line_count && !declared &&
                                     (seen < 4 || bytes < 1 << 20) &&
                                     lines_next(lines, &line, &ignored) == READ_RECORD;) {
        declared = separator_declared(&line);
        vote(&votes, &line);
        seen += line.length > 0;
        bytes += line.length;
    }
    lines_return(lines, start);
    if (declared)
        return declared;
    return count_votes(&votes);
}
