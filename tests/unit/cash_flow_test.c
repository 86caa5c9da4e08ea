/* The references are the Ouessant example of Microgrids.py: 25 years at 5 %. */
#include "check.h"
#include "tools/lifecycle-cost/cash_flow.h"

#include <math.h>
#include <stdlib.h>

static struct cash_flow flow_of(size_t years, double rate, struct asset asset)
{
    struct cash_flow flow = {.years = years, .discount_rate = rate};
    struct error error;
    REQUIRE(cash_flow_add_asset(&flow, asset, &error));
    return flow;
}

static double total(const struct cash_flow *flow)
{
    double sum = 0;
    for (int kind = 0; kind < PAYMENT_KINDS; kind++)
        sum += cash_flow_present_value(flow, (enum payment_kind)kind);
    return sum;
}

static void the_published_battery(void)
{
    struct cash_flow flow = flow_of(25, 0.05, (struct asset){"bank", 5000 * 350, 5000 * 10, 15});
    CHECK_NEAR(cash_flow_present_value(&flow, INVESTMENT), 1.750e6, 500);
    CHECK_NEAR(cash_flow_present_value(&flow, REPLACEMENT), 0.842e6, 500);
    CHECK_NEAR(cash_flow_present_value(&flow, UPKEEP), 0.705e6, 500);
    CHECK_NEAR(cash_flow_present_value(&flow, SALVAGE), -0.172e6, 500);
    CHECK_NEAR(total(&flow), 3.124e6, 500);
    free(flow.payments);
}

static void the_published_pv(void)
{
    struct cash_flow flow = flow_of(25, 0.05, (struct asset){"pv", 3000 * 1200, 3000 * 20, 25});
    CHECK_NEAR(total(&flow), 4445637, 0.5);
    CHECK(cash_flow_present_value(&flow, REPLACEMENT) == 0);
    free(flow.payments);
}

static void any_life_agrees_with_buying_one_at_a_time(void)
{
    static const double lives[] = {0.037, 0.1, 0.7, 20.0 / 3, 4, 19.99, 20, 33, INFINITY};
    static const double rates[] = {0, 0.07, -0.01};
    for (size_t i = 0; i < sizeof lives / sizeof *lives; i++) {
        for (size_t r = 0; r < sizeof rates / sizeof *rates; r++) {
            double expected = 130;
            int bought = 1;
            for (; bought * lives[i] < 20 - 1e-9; bought++)
                expected += 130 / pow(1 + rates[r], bought * lives[i]);
            expected -= 130 * (bought - 20 / lives[i]) / pow(1 + rates[r], 20);
            struct cash_flow flow = flow_of(20, rates[r], (struct asset){"set", 130, 0, lives[i]});
            CHECK_NEAR(total(&flow), expected, 1e-6);
            free(flow.payments);
        }
    }
}

static void payback_is_the_last_time_that_the_debt_is_cleared(void)
{
    static const double saves_40[] = {0, 40, 40, 40, 40, 40, 40, 40, 40};
    static const double saves_10[] = {0, 10, 10, 10, 10, 10, 10, 10, 10};
    struct cash_flow lasting = flow_of(8, 0.05, (struct asset){"pv", 100, 0, 30});
    CHECK_NEAR(cash_flow_payback_years(&lasting, saves_40), 2.5, 1e-12);
    CHECK(isnan(cash_flow_payback_years(&lasting, saves_10)));
    /* Cleared after 2.75 years, but the 220 of two are not until 5.5. */
    struct cash_flow replaced = flow_of(8, 0.05, (struct asset){"bank", 110, 0, 4});
    CHECK_NEAR(cash_flow_payback_years(&replaced, saves_40), 5.5, 1e-12);
    free(lasting.payments);
    free(replaced.payments);
}

int main(void)
{
    RUN(the_published_battery);
    RUN(the_published_pv);
    RUN(any_life_agrees_with_buying_one_at_a_time);
    RUN(payback_is_the_last_time_that_the_debt_is_cleared);
    return check_status();
}
