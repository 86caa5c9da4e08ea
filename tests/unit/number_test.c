#include "tests/unit/check.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Round numbers and near ties, as well as any others. */
static double draw(unsigned short state[3])
{
    double value = (erand48(state) - 0.5) * pow(10, floor(erand48(state) * 22) - 7);
    double unit = pow(erand48(state) < 0.5 ? 10 : 2, floor(erand48(state) * 10));
    return erand48(state) < 0.5 ? value : round(value * unit) / unit + 0.0;
}

static void writing_and_reading_agree_with_the_c_library(void)
{
    unsigned short state[3] = {1, 2, 3};
    for (int i = 0; i < 200000; i++) {
        double value = draw(state), read = 0;
        int digits = 1 + i % DIGITS_EXACT;
        char expected[NUMBER_BYTES], text[NUMBER_BYTES];
        int length = snprintf(expected, sizeof expected, "%.*g", digits, value);
        if (!CHECK(format_number(text, value, digits) == text + length &&
                   !strcmp(text, expected)) ||
            !CHECK(number_parse(text, DECIMAL_POINT, &read) && read == strtod(text, NULL)))
            return;
        char *point = strchr(text, '.');
        if (point)
            *point = ',';
        if (!CHECK(number_parse(text, DECIMAL_COMMA, &read) && read == strtod(expected, NULL)))
            return;
    }
}

static void special_values_have_plain_forms(void)
{
    char text[NUMBER_BYTES];
    CHECK(format_number(text, NAN, DIGITS_PLAIN) == text && !*text);
    CHECK(format_number(text, -0.0, DIGITS_PLAIN) && !strcmp(text, "0"));
    CHECK(format_number(text, 9.999999996, DIGITS_PLAIN) && !strcmp(text, "10"));
    CHECK(format_count(text, (size_t)4294967295U) && !strcmp(text, "4294967295"));
    CHECK(!strcmp(format_readable(text, -1263293.4), "-1,263,293"));
    CHECK(!strcmp(format_readable(text, 999.96), "1,000"));
    CHECK(!strcmp(format_readable(text, 0.00412749), "0.004127"));
}

static void each_notation_has_its_form(void)
{
    const struct {
        const char *text;
        enum number_form form;
        double with_comma;
    } cases[] = {
        {"1 234", NUMBER_UNMARKED, 1234},     {"−5", NUMBER_UNMARKED, -5},
        {"0.234", NUMBER_POINT, 0.234},       {"1234.567", NUMBER_POINT, 1234.567},
        {"1,234,567", NUMBER_POINT, 1234567}, {"12,34,567.5", NUMBER_POINT, 1234567.5},
        {"1.234e3", NUMBER_POINT, 1234},      {".5", NUMBER_POINT, 0.5},
        {"1.234.567", NUMBER_COMMA, 1234567}, {"1\u00a0234,567", NUMBER_COMMA, 1234.567},
        {"-1.234", NUMBER_AMBIGUOUS, -1234},  {"+12,345", NUMBER_AMBIGUOUS, 12.345},
    };
    double value;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK(number_parse(cases[i].text, DECIMAL_COMMA, &value) == cases[i].form &&
              value == cases[i].with_comma);
    const char *bad[] = {"",     "-",     ".",    "1,",       "1e",         "1e999", "nan", "inf",
                         "0x10", "1.2.3", "1 23", "1,234,56", "01.01.2020", "--1",   "1 kW"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(number_parse(bad[i], DECIMAL_POINT, &value) == NUMBER_INVALID);
}

static void a_lone_number_may_have_a_unit(void)
{
    struct error error;
    const char *rest = NULL;
    double value = 0;
    CHECK(number_read("0,95", &value, NULL, &error) && value == 0.95);
    CHECK(number_read("1.234", &value, NULL, &error) && value == 1.234);
    CHECK(number_read("1,200.5\u00a0kWh", &value, &rest, &error) && value == 1200.5 &&
          !strcmp(rest, "kWh"));
    CHECK(!number_read("1,234 kW", &value, &rest, &error) && strstr(error.text, "1234 or 1.234"));
    CHECK(!number_read("5 kW", &value, NULL, &error));
    CHECK(!number_read("1.2.3", &value, &rest, &error));
    CHECK(!number_read("1 23", &value, &rest, &error));
}

static void names_stay_text_in_csv(void)
{
    const char *cases[][2] = {{"bank", "bank"},         {"=1+1", "'=1+1"},    {"'@x", "''@x"},
                              {"a,\"b", "\"a,\"\"b\""}, {"a\n\033b", "a??b"}, {"'plain", "'plain"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[32] = "";
        FILE *stream = fmemopen(text, sizeof text, "w");
        REQUIRE(stream);
        write_csv_text(stream, cases[i][0]);
        fclose(stream);
        CHECK(!strcmp(text, cases[i][1]));
        CHECK(*text != '\'' || !strcmp(csv_text_unguarded(text), cases[i][0]));
    }
}

int main(void)
{
    RUN(writing_and_reading_agree_with_the_c_library);
    RUN(special_values_have_plain_forms);
    RUN(each_notation_has_its_form);
    RUN(a_lone_number_may_have_a_unit);
    RUN(names_stay_text_in_csv);
    return check_status();
}
