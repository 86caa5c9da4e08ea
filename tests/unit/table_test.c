#include "tests/unit/check.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/input.h"
#include "common/text/table.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct error error;

static const char *path_of(int descriptor)
{
    static char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    return path;
}

static void put(int descriptor, const char *text)
{
    REQUIRE(write(descriptor, text, strlen(text)) == (ssize_t)strlen(text));
}

static struct table *open_and_close(int descriptor)
{
    struct table *table = table_open(path_of(descriptor), &error);
    close(descriptor);
    REQUIRE(table);
    return table;
}

static struct table *open_text(const char *text)
{
    int descriptor = memfd_create("table", 0);
    put(descriptor, text);
    return open_and_close(descriptor);
}

/* Whether the next row, written as "line:a|b", is the expected one. */
static bool next_is(struct table *table, const char *expected)
{
    struct table_row row;
    if (table_next(table, &row, &error) != READ_RECORD)
        return false;
    char text[256];
    int length = snprintf(text, sizeof text, "%zu", row.line);
    for (size_t i = 0; i < row.count; i++)
        length += snprintf(text + length, sizeof text - (size_t)length, "%c%s", i ? '|' : ':',
                           row.fields[i]);
    return strcmp(text, expected) == 0;
}

static void separators_are_told_from_punctuation(void)
{
    const char *cases[][2] = {
        {"1,5;2,5\n3,5;4,5\n", "1:1,5|2,5"},
        {"10,ok; seen,25\n30,ok; seen,45\n", "1:10|ok; seen|25"},
        {"x,1\nLat:\t45.75\nLon:\t4.949\n1,2.5\n2,3.5\n", "1:x|1"},
        {"1,\t2\n3,\t4\n", "1:1|2"},
        {"1\t\t2\n3\t\t4\n", "1:1||2"},
        {"\"1;5\",2\n", "1:1;5|2"},
        {"231,5\n229,75\n240,1\n", "1:231,5"},
        {"1,50\n2,48\n3,51\n", "1:1|50"},
        {"1 234,5\n1 200\n", "1:1 234,5"},
        {" 1.5   2 \n 3.5   4\n", "1:1.5|2"},
        {"sep=;\r\n\r\n;;\r\n1,5;;2;;\r\n", "4:1,5||2"},
        {"a,\"two\nlines\", \"x\"\"y\" \n", "1:a|two\nlines|x\"y"},
        {"caf\xe9,\x80\ncafé,1\n", "1:café|€"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct table *table = open_text(cases[i][0]);
        if (!CHECK(next_is(table, cases[i][1])))
            printf("# in case %zu\n", i);
        table_close(table);
    }
}

/* The rows have an odd length, so chunks end within surrogate pairs and between CR and LF. */
static void utf16_survives_chunk_edges(void)
{
    static const uint_least16_t row[] = u"🌞,12\r\n";
    int descriptor = memfd_create("table", 0);
    for (int i = 0; i < 40000; i++)
        REQUIRE(write(descriptor, row, sizeof row - 2) > 0);
    struct table *table = open_and_close(descriptor);
    struct bookmark start = table_look_ahead(table);
    for (int pass = 0; pass < 2; pass++) {
        char expected[32];
        int line = 0;
        do
            snprintf(expected, sizeof expected, "%d:🌞|12", ++line);
        while (next_is(table, expected));
        CHECK(line == 40001);
        if (pass == 0)
            table_return(table, start);
    }
    table_close(table);
}

/* The first cell of the text as a number, or -1. */
static double first_number(const char *text)
{
    struct table *table = open_text(text);
    struct table_row row;
    double value;
    if (table_next(table, &row, &error) != READ_RECORD ||
        !table_number(table, &row, 0, "x", &value, &error))
        value = -1;
    table_close(table);
    return value;
}

static void other_numbers_settle_an_ambiguous_one(void)
{
    CHECK(first_number("1.234,7,7\n5,7,7\n") == 1.234);
    CHECK(first_number("1.234,7,7\n\"5,5\",7,7\n") == 1234);
    CHECK(first_number("\"1,234\",7\n5,7\n") == -1);
    CHECK(first_number("\"1,234\",7\n5,7.5\n") == 1234);
    CHECK(first_number("1.234;7\n5;7\n") == -1);
    CHECK(first_number("1.234;7\n5;0,5\n") == 1234);
    CHECK(first_number("1.234;7\n987;7\n2.340;7\n") == 1234);
    CHECK(first_number("1.234;7\n0;7\n2.340;7\n") == -1);
    CHECK(first_number("1.234;0,5\n5.5;7\n") == 1.234);
    CHECK(first_number("1.234;06.30\n5;7\n") == -1);
    CHECK(first_number("1,234\t7\n5\t0,5\n") == 1.234);
    CHECK(first_number("1.234;0,5\n5;0.5\n") == -1 && strstr(error.text, ":1: x is '1.234'"));
}

/* The pipe stays open, so any read past the line would hang. */
static void a_live_feed_is_answered_line_by_line(void)
{
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    put(ends[1], "a;b\r");
    put(ends[1], "\n");
    struct table *table = table_open_live(path_of(ends[0]), &error);
    REQUIRE(table);
    CHECK(next_is(table, "1:a|b"));
    put(ends[1], "1;\"open\n");
    CHECK(!next_is(table, "") && strstr(error.text, ":2: a quote"));
    put(ends[1], "2;3\r");
    CHECK(next_is(table, "3:2|3"));
    table_unread(table);
    CHECK(next_is(table, "3:2|3"));
    table_close(table);
    close(ends[0]);
    close(ends[1]);
}

static void a_live_feed_goes_on_after_an_overlong_line(void)
{
    int descriptor = memfd_create("table", 0);
    put(descriptor, "a,b\n");
    REQUIRE(dprintf(descriptor, "%0*d\n1,2\n", 3 * MAX_LINE_BYTES, 0) > 0);
    struct table *table = table_open_live(path_of(descriptor), &error);
    REQUIRE(table);
    CHECK(next_is(table, "1:a|b"));
    CHECK(!next_is(table, "") && strstr(error.text, ":2: the line is longer"));
    CHECK(next_is(table, "3:1|2"));
    table_close(table);
    close(descriptor);
}

static void whole_texts_are_decoded_and_bounded(void)
{
    int descriptor = memfd_create("text", 0);
    put(descriptor, "\xef\xbb\xbf[a]\r\n\r\nb = \xe9\rc");
    char *text = input_read_text(path_of(descriptor), 100, &error);
    CHECK(text && strcmp(text, "[a]\n\nb = é\nc") == 0);
    free(text);
    text = input_read_text(path_of(descriptor), 10, &error);
    CHECK(!text && strstr(error.text, "limit of 10 bytes"));
    free(text);
    close(descriptor);
}

int main(void)
{
    alarm(120); /* a hang must fail */
    RUN(separators_are_told_from_punctuation);
    RUN(utf16_survives_chunk_edges);
    RUN(other_numbers_settle_an_ambiguous_one);
    RUN(a_live_feed_is_answered_line_by_line);
    RUN(a_live_feed_goes_on_after_an_overlong_line);
    RUN(whole_texts_are_decoded_and_bounded);
    return check_status();
}
