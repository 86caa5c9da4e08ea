sunkeep-site(5)

# NAME

sunkeep-site - the site table: measurements, forecasts and prices by step

# DESCRIPTION

A CSV file with a row for each step. *series-join*(1) writes it, and
*site-replay*(1) and *site-plan*(1) read it. You may also write it yourself.

```
time,pv_mw,load_mw,pv_forecast_mw,spot
2024-06-01 12:00,0.0041,0.0006,0.0039,-12.5
2024-06-01 13:00,,,0.0042,-30.1
```

Power is the mean over the step in MW, and a price is money per MWh. An empty
cell is unknown, and so are NA, N/A, #N/A and NaN. Rows may be missing, and may run on into
the future.

# COLUMNS

Only *time* and *load_mw* are required. In *series-join*, a series is named
without the \_mw.

*time*
	The start of the step.

*load_mw*
	What the site demanded. This is not what it drew from the grid: PV and the
	battery must not be netted off.

*pv_mw*, *wind_mw*
	What was available, including any that was curtailed. Wind counts as PV does.

*pv_forecast_mw*, *wind_forecast_mw*, *load_forecast_mw*
	For the past, what was forecast the day before. For the future, the latest
	forecast. A record of later or corrected forecasts makes a backtest flatter
	the site, and a plan trust the forecast too much.

*pv_forecast_p10_mw*, *pv_forecast_p90_mw*
	The PV that the forecast expects to fall short of in one case in ten, and in
	nine.

Any other name
	A price, or a limit in MW, which a system file can use as *column* _NAME_; see
	*sunkeep-system*(5). *site-replay* and *site-plan* pass over a column that the
	system does not use, unless it ends in \_mw. *series-join* refuses one of text,
	which it could not keep.

# TIMES

Times are written as 2024-06-01 12:00, oldest first, each once. The step is the
shortest distance between two rows, and must divide an hour. It may not change
within a table.

Either all times are on one plain clock, which has no summer time, or all carry
an offset from UTC:

```
2024-10-27 01:00+02:00
2024-10-27 02:00+02:00
2024-10-27 02:00+01:00
```

With offsets, the steps are even in UTC, and a day may have 23 or 25 hours.
Tariffs and habits follow the local time as written. A missing row, or a step
past the table's end, has the offset of the row before.

The other forms of ISO 8601 are read too, such as 2024-06-01T10:00:00Z. So are
the encodings, separators and decimal commas of *sunkeep*(7). For other dates
and units, use *series-join*.

# LIMITS

200 columns, and 100 million cells with the missing rows counted.

# SEE ALSO

*series-join*(1), *site-replay*(1), *site-plan*(1), *sunkeep-system*(5)
