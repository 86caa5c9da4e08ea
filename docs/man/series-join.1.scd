series-join(1)

# NAME

series-join - put PV, load, forecasts and prices side by side in a site table

# SYNOPSIS

*series-join* [_OPTION_]... [_TABLE_] _NAME_=_FILE_ [_OPTION_]...

# DESCRIPTION

Writes a site table, which *site-replay*(1) and *site-plan*(1) read.
*sunkeep-site*(5) describes it and lists the names. Each _FILE_ may be in any
form that *series-tidy*(1) reads, the replies of *sunkeep-feeds*(5) included.

With a _TABLE_, the files are merged into it. A new value replaces an old one,
and an unknown one replaces nothing. The same holds when a _NAME_ is given twice.
*-o* may name the _TABLE_ itself: it is replaced only if all went well.

_NAME_*+=*_FILE_ and _NAME_*-=*_FILE_ add to, or take from, the _NAME_=_FILE_ just
before them. A step is unknown if one of its terms is.

A flag that says how to read a file, such as *--column*, *--unit* or
*--from-zone*, applies to the _NAME_=_FILE_ before it. Ahead of the first, it
applies to all. *--step*, *--from* and *--to* are for the whole table.

## Steps

Without *--step*, the step is that of the _TABLE_, or else the longest among PV,
wind and load, or else the shortest of all, and at least 15 minutes. A longer
interval is held over its steps, and shorter ones are averaged. A step needs a
price throughout, and power for three quarters of its length. Gaps stay empty.

## Clocks

Give *--zone* if you can. Every time is then written on that clock with its
offset, so that a clock change loses nothing. A file or _TABLE_ that names no
clock is read as being on that one; for a file that is not, add *--from-zone*.

Without *--zone*, either all files have offsets or none has. Plain times are
taken as written, and *--to-zone* moves one file to the others' plain clock.

## Warnings

The series are held against each other. A warning names the cause when:

- PV or wind and load differ 100 times in size, or a forecast and its measurement
  5 times;
- a forecast of PV or load runs an hour or more from its measurement in some month;
- the PV is highest more than three hours from noon;
- a series has no time in common with the load;
- two files in a row have the same _NAME_ and the same start, as two roofs would.

*site-replay*(1) and *site-plan*(1) make the first three checks too.

New values are also held against the _TABLE_. These count as *absurd*:

- Power over 20 times the site's peak so far, or a price over 500 times the mean.
- A load or price whose mean is 200 times that of its column, or a 200th of it.
  A feed's prices may be as low as they like.
- With *--now*, a date over 45 days ahead or 400 days back.

They get a warning. With *--skip-absurd*, a few absurd values are left out, and a
file that is absurd as a whole is an error.

## At a live site

*--now* tells the past from the future. Measurements count only for steps that
have ended, and the last state in Home Assistant's history holds until then.

A forecast's errors are learnt from what it said the day before, so a later
forecast never replaces a past one. It does replace the rest of today, and the
old values wait in a column _NAME_\_mw.day\_before until their steps are past.

# OPTIONS

@OPTIONS@

# EXAMPLES

Two columns of one export, and prices as they were downloaded:

```
series-join load=plant.csv --column Consumption pv=plant.csv --column Yield \\
    spot=day-ahead.csv --zone Europe/Brussels -o site.csv
```

The load of a site that has PV, from its grid meter:

```
series-join load=meter.csv --column Import load+=roof.csv \\
    load-=meter.csv --column Export pv=roof.csv -o site.csv
```

Add a forecast with its spread:

```
series-join site.csv --zone Europe/Brussels pv_forecast=solcast.json \\
    pv_forecast_p10=solcast.json pv_forecast_p90=solcast.json -o site.csv
```

Keep only the rows since 2024, by the hour:

```
series-join site.csv --from 2024-01-01 --step 1h -o site.csv
```

# SEE ALSO

*sunkeep-site*(5), *sunkeep-feeds*(5), *series-tidy*(1), *site-replay*(1),
*site-plan*(1), *sunkeep*(7)
