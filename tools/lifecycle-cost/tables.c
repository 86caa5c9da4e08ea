#include "tables.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/table.h"

#include <stdlib.h>
#include <string.h>

const char FIGURES_HEADER[] =
    "policy,investment,operating_cost,capital_cost,total_cost,net_present_cost,lcoe,payback_years,"
    "unserved_percent,renewable_percent,fuel_litres\n";
const char PAYMENTS_HEADER[] = "policy,year,kind,item,amount,present_value\n";

static void end_row(FILE *stream, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fputc(',', stream);
        write_number(stream, isfinite(values[i]) ? values[i] : NAN, DIGITS_PRECISE);
    }
    fputc('\n', stream);
}

void write_figures(FILE *stream, const char *policy, const struct appraisal *appraisal,
                   const double *baseline)
{
    const struct cash_flow *flow = &appraisal->flow;
    double annuity = cash_flow_annuity(flow), owning = 0;
    for (enum payment_kind kind = INVESTMENT; kind < PAYMENT_KINDS; kind++)
        owning += kind == OPERATION ? 0 : cash_flow_present_value(flow, kind);
    double investment = cash_flow_present_value(flow, INVESTMENT);
    double operating = cash_flow_present_value(flow, OPERATION), total = owning + operating;
    double served_mwh = appraisal->load_mwh - appraisal->unserved_mwh;
    double renewable = 1 - appraisal->bought_mwh / (served_mwh + appraisal->exported_mwh);
    const double values[] = {
        investment,
        operating / annuity,
        owning / annuity,
        total / annuity,
        total,
        total / annuity / served_mwh,
        baseline && investment > baseline[0] ? cash_flow_payback_years(flow, baseline) : NAN,
        100 * appraisal->unserved_mwh / appraisal->load_mwh,
        100 * fmax(0, renewable),
        appraisal->fuel_litres,
    };
    write_csv_text(stream, policy);
    end_row(stream, values, COUNT_OF(values));
}

void write_payments(FILE *stream, const char *policy, const struct cash_flow *flow)
{
    for (size_t year = 0; year <= flow->years; year++) {
        for (size_t i = 0; i < flow->count; i++) {
            const struct payment *payment = &flow->payments[i];
            if (payment->year != year)
                continue;
            write_csv_text(stream, policy);
            fprintf(stream, ",%zu,%s,", year, payment_kind_names[payment->kind]);
            write_csv_text(stream, payment->item);
            end_row(stream, (const double[]){payment->amount, payment->present_value}, 2);
        }
    }
}

static bool sum_payments(struct table *table, size_t years, double *sums, struct names *policies,
                         struct error *error)
{
    struct table_row row;
    if (!table_find_header(table, "amount", &row, error))
        return false;
    size_t policy_at = table_column(&row, "policy"), year_at = table_column(&row, "year");
    size_t kind_at = table_column(&row, "kind"), amount_at = table_column(&row, "amount");
    double year, amount, last_year = (double)years;
    enum read_result result;
    while ((result = table_next(table, &row, error)) == READ_RECORD) {
        if (!table_number(table, &row, year_at, "year", &year, error) ||
            !table_number(table, &row, amount_at, "amount", &amount, error) ||
            names_add(policies, table_field(&row, policy_at), error) == NOT_FOUND)
            return false;
        if (year < 0 || year > (double)years || year != floor(year))
            return fail_at(error, table_name(table), row.line,
                           "%g is no year of a project of %zu years", year, years);
        if (strcmp(table_field(&row, kind_at), payment_kind_names[SALVAGE]) != 0)
            sums[(size_t)year] += amount;
        last_year = year;
    }
    if (result == READ_END && (policies->count > 1 || last_year != (double)years))
        return fail_at(error, table_name(table), 0,
                       "a baseline is the --cash-flow of one policy, up to year %zu", years);
    return result == READ_END;
}

double *read_baseline(const char *path, size_t years, struct error *error)
{
    struct names policies = {0};
    struct table *table = table_open(path, error);
    double *sums = table ? allocate(years + 1, sizeof *sums, error) : NULL;
    if (sums && !sum_payments(table, years, sums, &policies, error)) {
        free(sums);
        sums = NULL;
    }
    names_free(&policies);
    table_close(table);
    return sums;
}
