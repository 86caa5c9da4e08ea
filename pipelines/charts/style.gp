# What all charts share: size, colours and units.
data = system('printf %s "$CHART_DATA"')
charts = system('printf %s "$PIPELINES"/charts')
set encoding utf8
set datafile separator comma
set datafile columnheaders
WIDTH = 430
canvas(width, height) = sprintf( \
    'set terminal svg size %d,%d dynamic noenhanced font "sans-serif,12"', width, height)
eval canvas(WIDTH, 300)

ink = '#30363d'
faint = '#8b949e'
set border 1 linecolor rgb faint
set tics nomirror out scale 0.4 textcolor rgb ink
set ytics scale 0
set grid ytics linetype 1 linewidth 0.6 linecolor rgb '#dde1e6'
set key at screen 0.53, 0.015 center bottom vertical maxrows 1 \
    Left reverse samplen 1.2 textcolor rgb ink
set style fill solid noborder
set lmargin 8
set rmargin 2.5
set tmargin 2.6
set bmargin 4.4
set xlabel offset 0, 0.5 textcolor rgb ink
set xtics offset 0, 0.2
# The quantity stands level above its axis, where it is easier to read than beside it.
quantity_label(text) = 'set label 1 '.text.' at graph 0, 1 offset -6.5, 1.4 textcolor rgb ink'

# Policies take Okabe and Ito's colours, and power flows Paul Tol's muted ones. Both sets stay
# distinct under the common kinds of colour blindness.
policy_colour(name) = name eq 'sddp' ? '#0072b2' : name eq 'greedy' ? '#d55e00' : \
    name eq 'foresight' ? '#009e73' : name eq 'mpc' ? '#cc79a7' : \
    name eq 'cycle-charging' ? '#e69f00' : name eq 'no-battery' ? '#555555' : '#56b4e9'
policy_title(name) = name eq 'sddp' ? 'SDDP' : name eq 'mpc' ? 'MPC' : \
    name eq 'greedy' ? 'Greedy' : name eq 'foresight' ? 'Foresight' : \
    name eq 'cycle-charging' ? 'Cycle charging' : name eq 'peak-shaving' ? 'Peak shaving' : \
    name eq 'no-battery' ? 'No battery' : name
source_colour(i) = word('#882255 #88ccee #cc6677 #332288', i)
# Maps darken steadily, and spend most of their colours on the low end, where choices are made.
set palette defined (0 '#fdf6d8', 0.09 '#a5d6b7', 0.24 '#3fa7b8', 0.55 '#2a64a8', 1 '#1b2466')

# Units follow the largest value shown: MW and MWh times power_factor are in power_prefix W or Wh.
larger(a, b) = a > b ? a : b
power_factor(mw) = mw >= 3000 ? 1e-3 : mw >= 3 || mw == 0 ? 1. : mw >= 3e-4 ? 1e3 : 1e6
power_prefix(mw) = mw >= 3000 ? 'G' : mw >= 3 || mw == 0 ? 'M' : mw >= 3e-4 ? 'k' : ''
money_factor(sum) = sum >= 1e9 ? 1e-9 : sum >= 1e6 ? 1e-6 : sum >= 1e4 ? 1e-3 : 1.
money_word(sum) = sum >= 1e9 ? 'billion ' : sum >= 1e6 ? 'million ' : sum >= 1e4 ? 'thousand ' : ''

currency = system('cat "$OUT"/currency.txt')
currency = currency eq '' ? 'money' : currency
money_unit(sum) = money_word(sum).currency

# The value in a column, for the rows whose first cell is `name`.
of(name, heading) = strcol(1) eq name ? column(heading) : NaN
# The different words in the first column, after `stats data using (collect(0))`.
names = ''
collect(zero) = (names = strstrt(names.' ', ' '.strcol(1).' ') ? names : names.' '.strcol(1), zero)

# A command that sets start_date for time-axis.gp, from the column `time`.
find_start_date = "stats data every ::0::0 using (start_date = strcol('time')[1:10], 0) nooutput"

# A round step that cuts `span` into at most `count` parts.
round_up(x, decade) = decade * (x <= decade ? 1 : x <= 2 * decade ? 2 : x <= 5 * decade ? 5 : 10)
tick_step(span, count) = span > 0 ? \
    round_up(1. * span / count, 10.**floor(log10(1. * span / count))) : 1
