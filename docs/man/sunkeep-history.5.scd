sunkeep-history(5)

# NAME

sunkeep-history - power or prices over time

# DESCRIPTION

The clean form, which *series-tidy*(1) writes, is CSV: oldest first, at one
step, each time the start of its interval, each value the mean MW over it, and
an unknown value left empty.

```
time,mw
2023-06-01 11:00,412.5
2023-06-01 12:00,
2023-06-01 13:00,398.1
```

Prices have the header *time,price*, and are money per MWh.

Every tool that reads a history also reads the forms below. The flags named here
are those of *series-tidy*(1). That tool and *series-join*(1) also read the JSON
of *sunkeep-feeds*(5).

# TEXT AND NUMBERS

This section holds for every table that the tools read.

Encoding
	UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. Lines end
	in LF, CRLF or CR. XML and other formats are refused, with advice.

Compression
	A gzipped file is unpacked, up to 1 GB. So is a zip archive of one file, up
	to 256 MB. Of several, _ARCHIVE_#_FILE_ names one.

Workbooks
	An xlsx workbook is read from its longest sheet, together with any that
	start with the same row. If another has over a quarter as many rows,
	_WORKBOOK_#_SHEET_ must say which is meant. Formulas count by their saved
	values, and a line number in a message is the row's number. The limits are
	1 GB of XML and 256 MB of text. Older xls files, and ods, are refused.

Cells
	Commas, semicolons, tabs, bars or spaces part them, or what a *sep=* line
	names. Quotes, padding, empty rows and empty last columns are ignored.

Numbers
	1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5 and 1,2345E3 are all the same.
	What 1.234 or 1,234 means is decided by the file's other numbers. If none
	tells, 1.234 has decimals where commas or spaces part the cells, or there
	is one column, unless it looks grouped like "950", "1.250". Any other case is
	refused. *--decimal* settles it for a history.

# ROWS AND COLUMNS

Titles and comments may stand above the header, rows of units below it, and
notes and totals below the data. The header may be missing or repeated. A row
among the data whose time or value cannot be read, or that has more cells than
the header, is an error.

The values are in the only column that fits. Row numbers and codes do not fit,
nor does a forecast or a maximum beside an actual. Gas, water, heat, money,
voltage and weather are never chosen as power, if the header calls them so in a
language that the reader knows. Gas or water that a title or a row names is read
only if *--where* asks for it. A tool that wants PV or load, as *--kind* can say,
also goes by the names. Otherwise give *--column*: a name in any case, some of
its words, or a number counted from 1.

Tables that stand side by side each keep their own times, and the notice says
which column gave them.

The unit comes from *--unit*, else the header, a column of units, the cell
("1.2 kW"), or a title or footnote that states it. Failing all these it is MW,
with a warning. Wh, kWh, MWh and GWh are energy per interval. Case does not
count, except that mW and mWh are milliwatts, with a warning. A ratio such as
kWh/kWp or W/m2 is read only if *--column* and *--unit* ask for it.

A value is missing if it is empty, dashes, n/e, NA, NaN, null, #N/A, unavailable
or the like. So are:

- -999, -9999 and so on, if it lies far below all other values;
- -1, if it is the only negative value of PV or load;
- a 0 whose quality or status says "missing";
- a counter's reading of 4294967295, the limit of 32 bits, with up to three
  decimals.

A meter's multiplier in a title or a column is not applied, with a warning.

## Several series in one file

If rows of several meters or channels are mixed, *--where* keeps those that have
the given cell. *--where* A+B asks for both cells. A cell in the titles above a
block counts for all its rows. A title without a header starts a block if the
times start again below it, or if it and the one before name flows such as import
and export. Sensors, or import and export, that take turns are refused without
*--where*; a new meter that goes on from an old one is not.

*--sum* adds the columns or rows that repeated *--column* or *--where* flags
name. With neither repeated, it adds the files. A step is unknown if one of its
terms is, as when one of two inverters was not logged. The exception is terms
that take turns, as day and night registers do: there the idle one counts as 0,
unless it writes its own zeros and no other is running. Without *--sum*, the
last flag wins.

## One series in several files or blocks

Files may be given in any order, and may overlap where their values agree. So
may the blocks of a file that was joined from several, each with its header. The
column is followed by its name, wherever it stands. Blocks under other names,
such as export between blocks of import, need *--column*, and are then passed
over.

# METERS AND LOGS

## Counters

Values that only count up are refused unless *--cumulative* asks for the
differences between them. *--per-interval* says that they are no counter. Energy
that never changes is refused too, if it is named as a meter, import or export,
or has five digits or more in a file of under four weeks.

A reading belongs to the time beside it. But if the header calls that time a
start, as Home Assistant's statistics do, or the row gives an interval, the meter
was read at the end of that interval. *--interval-end* overrules this, and so
does a name such as "Start reading".

What the meter rose is what the series sums to. Over a gap the rise is spread
evenly, with a warning if that is much energy over more than a day. A meter that
did not move used nothing. The first and last step hold only the energy that was
metered in them. Faults are read as follows.

Zeros, low readings or a spike, after which the meter goes on where it was
	They are passed over.

A small step back
	Nothing is used until the meter is back at its highest reading.

A reset, at any hour
	The new reading is the energy since the last one. If the meter starts again
	at the same time each day, hour or quarter hour, a reset is also found where
	a large load keeps the reading from falling. What the meter counted between
	its last reading and the reset is in no reading. A warning comes where a 0 or
	a gap shows that to be over 0.5% of the energy.

A low last reading, or a leap from the first or to the last
	That reading is left out, unless a reset was due.

A jump to another reading, as when the meter is replaced
	That step is a gap, with a warning. A rise of up to 50 kW is never taken for
	one, however little the meter shows otherwise.

A meter that runs backwards on export needs *--kind net-load*. Its differences
are taken as they are, with no repair.

## Logs of changes

Home Assistant and similar loggers write a row only when the value changes. With
*--hold*, each value holds until the next, however long that is, and a missing
one ends it. Without the flag a value holds for two hours at most, and a warning
names the flag if the file looks like such a log.

## NEM12

*--where* picks an Australian meter's channel by its suffix (E1 is import, B1
export), its NMI or both. Null data are unknown. Times are market time, UTC+10
all year, except for Western Australia's meters.

# PRICES

*--kind price* reads the CSV downloads of ENTSO-E, Nord Pool, SMARD, aWATTar,
Octopus and AEMO, and any like them. A file whose title says that it holds
prices needs no flag. A price is never read as power, nor power as a price.

The unit is per MWh, per kWh, or cents (or pence, or öre) per kWh, and is found
as that of power is. The currency stays as it is.

A price holds over its interval. It is never interpolated, so a missing one
stays unknown. If hours and quarter hours are mixed, the result is in quarter
hours. *--step* takes the mean of finer prices.

Where summer time begins, the clean form leaves out the skipped hour. Where it
ends, it has the repeated hour twice, so that no price is lost.

# TIMES

In one cell
	ISO 8601, with or without an offset; 13/03/2023, 3/13/23, 13.03.2023,
	13-Mar-23 or 20230313, followed by 14:30, 14.30, 1430, 2:30 p.m. or 14H; an
	interval such as "13.03.2023 14:00 - 13.03.2023 15:00"; seconds or
	milliseconds since 1970; a spreadsheet's serial day. Years run from 1900 to
	2200, and two digits mean 1970 to 2069.

In several cells
	A date, or year, month and day, or year and day of the year; then a time of
	day, an hour and a minute, an hour and its quarter, or the number of an
	hour or settlement period.

A day per row
	A date, then a column per step, named by time of day, by decimal hour or by
	number. Each may have its quality beside it.

Dates in the header
	Three or more, with a row for each sensor, as in Home Assistant's energy
	download, or for each time of day.

Without a year
	A typical year, also one whose months come from different years, is put in
	the year of *--start-date*. The default is 2001, or 2024 if it has a 29
	February. Both begin on a Monday; give the true year if weekdays matter.

Without dates
	*--start-date* gives the first day. Without times of day either, the rows
	are an hour apart, or as *--step* says, or as many as make one year (35,040
	values are quarter hours). A daily cycle that contradicts this is an error.

Whether the day or the month comes first is decided over the whole file. If
every date fits both, *--date-order* must say, except that dots put the day
first.

Rows may come in any order. A date of revision beside the real one is ignored.

## Start or end

A time is the start of its interval, unless the header or a title says that it
is the end. If they say neither, it is also the end where the days close with
24:00, where steps shorter than an hour run from one past midnight to midnight,
or where the labels around a clock change show it. AEMO's SETTLEMENTDATE is an
end, and so are the times of Enedis's "Courbe de charge", as Linky meters write
it. *--interval-end* and *--interval-start* overrule all this. An interval in
one cell, or an hour or period counted from 1, needs neither.

A time that always lies within the step, such as minute 10 or 59 of hourly data,
stands for that step.

## Clocks

Times stay on the clock they are written in, because load, tariffs and live
readings follow the local clock. Where summer time begins, the skipped hour is
filled like any short gap. Where it ends, the repeated hour gets the mean of
its two passes, or a counter's energy of both. Any other time that comes twice
with different values is an error.

*--to-zone* moves the times to another clock, and *--from-zone* names the one
they are on, unless the file tells it. A zone is UTC, an offset east of it
such as UTC+1 or -08:00, or a name from the time zone database such as
America/Denver. A clock without summer time keeps every hour as it was.

A file tells its clock by an offset or an abbreviation such as PDT in each row,
by a title "Time zone: UTC", or by UTC, CET, EET or WET in the header of its
times. The last three are taken to have summer time. CST is America's, so a
Chinese file needs *--from-zone*.

PV and load must be on one clock. A warning comes if PV peaks before 10:00 or
after 14:30, so an error of an hour or two, such as UTC in western Europe, goes
unnoticed.

# STEPS AND GAPS

The step is that of the values, from 1 minute to 1 hour: half-hourly values on
quarter-hourly rows have a step of 30 minutes. It may change within the file.
Coarser data, such as daily totals, are refused. A few among finer data, as from
before a meter was replaced, are spread evenly over their time.

Where the file gives the end or the duration of each interval, that is believed
if most reach to the next row. A duration is written as 0:15:00, PT15M or a
number. Unless the header names their unit, numbers are hours if a typical one is
under 5, minutes if it is under 300, and else seconds.

Times that are off by up to a quarter of a step are rounded, and so is a lone odd
one. Power at irregular or shorter intervals holds until the next reading, and is
averaged. Energy per interval needs regular times, or their ends or durations.

Gaps of up to two hours are filled on a straight line, and longer ones stay
unknown. The exception is an inverter that logs nothing in the dark: if nearly
every night is a gap between low values, those nights are 0. This is done only
for PV: where *--kind* or the header says so, or where neither says anything and
the values fade at dusk.

*--step* resamples, keeping the energy. A step is unknown if a part of it is.
Unknown steps at either end are dropped. *--from* and *--to* include their days,
on the clock of the result.

# THE LAST CHECK

A result that is hard to believe is kept, with a warning: a few values over 100
times all others, power that never falls, PV or load whose mean is negative, PV
that does not peak near noon, load that is named as generation or export, prices
that are nearly all under 2 per MWh or mostly over 5 per kWh, or over nine tenths
of the steps unknown. A unit that is wrong by a factor of 1,000 is not noticed,
so check the mean in the notice.

# SEE ALSO

*series-tidy*(1), *sunkeep-feeds*(5), *sunkeep*(7) for the limits
