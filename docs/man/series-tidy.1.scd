series-tidy(1)

# NAME

series-tidy - turn an exported history of PV, load or prices into clean CSV

# SYNOPSIS

*series-tidy* [_OPTION_]... [_HISTORY_]...

# DESCRIPTION

Reads a history as a grid operator, market, PV simulator, inverter portal, meter
or spreadsheet wrote it, and writes it in the clean form: *time,mw* for power,
and *time,price* for prices. Several files, such as daily downloads, are read as
one series. *sunkeep-history*(5) describes all the forms, and *sunkeep-feeds*(5)
the JSON replies that can be read.

*series-join*(1), *pvgen*(1) and *loadgen*(1) have the same reader and the
same flags. Use *series-tidy* to see what the reader makes of a file, and to
prepare one for a tool that reads two histories and so has no such flags.

One line on standard error says what was read. Check its unit, span and peak:

```
series-tidy: roof.csv: column 'Yield (Wh)', Wh, step 15 min, 2023-01-01 00:00 to 2023-12-31 23:45, mean 1.104 kW, peak 8.92 kW, 2 short gaps filled
```

Whatever else the reader inferred follows on that line. Where a file can be read
in several ways, it stops, lists them and names the flag that chooses. Where the
result is hard to believe, or the unit had to be assumed, a warning follows.

# OPTIONS

@OPTIONS@

# EXAMPLES

Pick a column whose header has no unit, and make it hourly:

```
series-tidy export.csv --column Solar --unit kW --step 1h -o pv.csv
```

Put PV that is in UTC on the clock of a load in French local time:

```
series-tidy pv-utc.csv --from-zone UTC --to-zone Europe/Paris -o pv.csv
```

Give dates to a bare column of 8,760 values:

```
series-tidy profile.csv --unit kW --start-date 2023-01-01
```

Take one sensor from a log of several, whose meter counts up:

```
series-tidy log.csv --where sensor.house_energy --cumulative --unit kWh --step 15m
```

Take power from Home Assistant's history, which has a row only when it changes:

```
series-tidy history.csv --hold --unit W --step 15m --to-zone Europe/Berlin
```

Add a meter's day and night registers, from a month of daily downloads:

```
series-tidy 2024-05-*.csv --sum --column 'Import T1' --column 'Import T2'
```

Read one bidding zone's prices, and one sheet of a workbook:

```
series-tidy day-ahead.csv --kind price --column Belgien -o spot.csv
series-tidy 'plant.xlsx#Inverter 2' --kind pv
```

Replay a policy on two exports:

```
policy-sim my.policy --pv <(series-tidy plant.csv --column Generation) \\
    --load <(series-tidy plant.csv --column Consumption)
```

# SEE ALSO

*sunkeep-history*(5), *sunkeep-feeds*(5), *series-join*(1), *pvgen*(1),
*loadgen*(1), *sunkeep*(7)
