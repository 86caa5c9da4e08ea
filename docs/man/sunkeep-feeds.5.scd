sunkeep-feeds(5)

# NAME

sunkeep-feeds - the JSON replies that series-tidy and series-join read

# DESCRIPTION

A reply of one of the services below is read as it comes, and its form tells
which service it is from. The tools fetch nothing themselves; *sunkeep-live*(8)
does that.

A file may hold several replies of one service in a row, such as today's and
tomorrow's, or all pages of a list. Where they overlap, they must agree.

An error reply is refused with the service's own words. So is an empty reply,
and one that is cut off. One page of several is read, with a warning.

The readers for Solcast, Forecast.Solar and Nord Pool are tested on a real reply
each. The others are tested only on replies made up after public descriptions.

# SERVICES

## Solcast

The *forecasts* or *estimated_actuals* of a rooftop site. Values are mean kW,
and each is stamped at the end of its period, in UTC. The field is *pv_estimate*
or *pv_power_rooftop*, unless *--column* names another. In *series-join*, the
names *pv_forecast_p10* and *pv_forecast_p90* take the fields for those bounds.
The products for large plants may be in MW: give *--unit* for them.

## Forecast.Solar

The whole reply of /estimate. Its *watt_hours_period* is the energy made since
the time before, so each day sums to the service's own total. Nights are 0.
Times without an offset are on the clock that the reply names, so do not ask for
*time_tz=0*.

## Nord Pool

The data portal's DayAheadPrices and DayAheadPriceIndices: prices per MWh, in the
currency that was asked for. With several areas, *--column* chooses one.

## Tibber

The lists *today*, *tomorrow*, *nodes* and *edges* in a GraphQL reply, by the hour
or by the quarter. The query must ask for *startsAt*. The price is *total*, per kWh
with taxes, unless *--column* names *energy* or *tax*. If your homes have
different prices, ask for one of them.

## aWATTar

The reply of /v1/marketdata: *marketprice* per MWh, without fees or taxes.

## Octopus

A tariff's standard-unit-rates: *value_inc_vat* in pence per kWh, which become
pounds per MWh. *--column value_exc_vat* leaves the tax out. A rate without an
end is refused; a flat price belongs in the system file.

A meter's *consumption* is read as kWh of electricity. It is what came from the
grid, so it is the load only at a site that has no PV or battery yet.

## Home Assistant

The reply of /api/history/period, with or without *minimal_response*. With
several entities, *--column* chooses one. The unit is the entity's own; after
*no_attributes*, give *--unit*.

A power or a price holds until its next change, and is unknown while the entity
is unavailable. An energy is read as a meter that counts up. The reply does not
say when it was made, so the series ends at the last change, or at the *--now* of
*series-join*.

Under *--now*, a meter whose next report is not yet overdue goes on at its recent
rate, and one that has been reset to 0 stands still. Its first reading is passed over
if the second follows within an hour, since Home Assistant stamps an older state with
the start of the period. So let each reply overlap the last by two hours.

# LIMITS

64 MB, and 2 million values.

# SEE ALSO

*series-tidy*(1), *series-join*(1), *sunkeep-live*(8), *sunkeep-history*(5)
