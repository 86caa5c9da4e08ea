/* Units of power, of energy per interval and of prices, and how headers spell them. */
#ifndef SUNKEEP_SERIES_HISTORY_UNITS_H
#define SUNKEEP_SERIES_HISTORY_UNITS_H

#include <stdbool.h>

#define UNIT_CHOICES "W|kW|MW|GW|Wh|kWh|MWh|GWh"
#define PRICE_UNIT_CHOICES "/MWh|/kWh|c/kWh"

struct unit {
    const char *name;
    double per_mw; /* how many make a MW, a MWh, or a price of 1 per MWh */
    bool is_energy, is_price;
};

/* The factor that turns a value in this unit into mean MW over its interval. */
double unit_to_mw(const struct unit *unit, double interval_minutes);

/* The unit that the whole text names, in any case but for mW, or NULL. */
const struct unit *unit_named(const char *text);
/* The unit within a text such as "Load [kW]" or "pv_mw", or NULL. Prices (EUR/MWh), ratios
 * (W/m2, kWh/kWp) and ratings (kWp) do not count. */
const struct unit *unit_within(const char *text);
/* The same for a price: "Spot [EUR/MWh]", "p/kWh" or "price_eur_mwh". */
const struct unit *price_unit_within(const char *text);
/* Whether a header gives a unit of something else, such as money, temperature or irradiance. */
bool unit_is_foreign(const char *text);

#endif
