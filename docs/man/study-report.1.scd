study-report(1)

# NAME

study-report - write a study's page from its CSV and SVG files

# SYNOPSIS

*study-report* [*--set* _NAME_*=*_VALUE_]... [*--text*] _TEMPLATE_ [[_NAME_*=*]_FILE_...]

# DESCRIPTION

*study-report* loads each _FILE_ as a table, and fills in a template that asks about
those tables in the SQL of SQLite. The studies use it for their pages and for the
data of their charts. What the files and variables hold is always data: it never
becomes SQL, markup or a spreadsheet's formula.

A template is a program. Use only those that you trust.

## Files

A table is called _NAME_, or else after its file: *by-month.csv* is *by_month*. Files
of one name are appended. *-* is standard input, and _rowid_ counts the rows from 1.

A file that ends in *.txt* has the one column _line_. One that ends in *.svg* is a
chart. Any other is CSV with a header: an empty cell is NULL, and a number is a real
number, except in a column called _name_. All else is text, so this is no reader for
the files of other programs: pass those through *series-tidy*(1) first.

## Templates

A template that ends in *.sql* is a list of statements, and the rows of its queries
are written as CSV under a header. Any other is text with the tags below. Values are
written as CSV fields in a *.csv* template, as they are in a *.txt* template, and
escaped for HTML in all others. _QUERY_ is what would follow SELECT.

*{{*_QUERY_*}}*
	The query's first row, with commas between its values.

*{{let* _QUERY_*}}*
	Sets a variable for each column of the first row. A query names a variable as
	*:*_NAME_.

*{{for* _QUERY_*}}* ... [*{{else}}* ...] *{{end}}*
	The text once for each row, with its columns as variables; or the text after
	*{{else}}* if there are no rows. What is set within the loop ends with it.

*{{if* _CONDITION_*}}* ... [*{{else}}* ...] *{{end}}*
	One text or the other.

*{{sql* _STATEMENTS_*}}*
	As a *.sql* template, mostly to make further tables.

*{{include* _FILE_*}}*
	Another template, found from this one's folder.

*{{chart* _NAME_*,* _TITLE_*}}*
	The chart _NAME_*.svg* under a heading. Both are SQL expressions.

*{{#* _COMMENT_*}}*
	Nothing.

A line that holds only a tag other than the first kind leaves no empty line. In HTML
and CSV, an indented line continues the one before it.

## Functions

Besides SQLite's own there are these. Those that write a number give NULL for NULL.
Money is in *:currency*, with the decimals that suit *:money_scale*, where these are
set.

*grouped(*_X_, _DECIMALS_*)*, *percent(*_X_*)*, *counted(*_N_, _NOUN_*)*
	1,263,293.5; 35.2 %; 4 days.

*amount(*_X_*)*, *exact_money(*_X_*)*, *money(*_X_*)*
	1,263,293 for a table; $1,263,293; and $1.26 million for a sentence.

*power(*_MW_*)*, *energy(*_MWH_*)*
	Three digits in the unit that suits: 4.20 kW; 12.3 GWh.

*cell(*_TABLE_, _ROWID_, _WHICH_*)*
	For columns that are named by the user: the cell at position _WHICH_, from 0,
	or the sum of those whose names match a GLOB pattern. SQLite's
	*pragma_table_info(*_TABLE_*)* lists each column's _cid_ (position) and _name_.

*hour_of(*_TIME_*)*, *number_in(*_TEXT_*)*, *file_name(*_PATH_*)*
	The hour of the day as written; the number at the start of a quantity; the last
	part of a path.

*substitute(*_TEXT_, _REGEX_, _NEW_*)*
	Replaces every match of an extended regular expression.

*label(*_TEXT_, _WIDTH_*)*
	The text, shortened in the middle, as gnuplot can read it from a data file.

*refuse(*_MESSAGE_*)*
	Ends with that message and status 1.

# OPTIONS

@OPTIONS@

# EXAMPLES

With this as *page.html*, *study-report page.html summary.csv* lists each policy's
cost:

```
<ul>
{{for policy, mean FROM summary WHERE metric = 'cost'}}
<li>{{:policy}} costs {{money(:mean)}}</li>
{{end}}
</ul>
```

# SEE ALSO

*sunkeep*(7), *summarize*(1), *system-show*(1)
