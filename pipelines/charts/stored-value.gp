# The worth of one more unit of stored energy by hour and level, from stored-value.sql.
LEVELS = 21
stats data using 'stored_mwh':'value_per_mwh' nooutput
least = STATS_min_x
capacity = STATS_max_x > least ? STATS_max_x : least + 1
factor = power_factor(capacity)
# A price is per kWh where the battery is measured in kWh or less.
price_factor = factor > 1 ? 1e-3 : 1.
eval quantity_label('"Stored energy (".power_prefix(capacity)."Wh)"')
set label 2 'Worth ('.currency.(factor > 1 ? '/kWh)' : '/MWh)') at screen 0.98, graph 1 \
    right offset 0, 1.4 textcolor rgb ink
first = 0; last = 24; load charts.'/time-axis.gp'
set yrange [least * factor:capacity * factor]
set cbrange [-larger(0, -STATS_min_y * price_factor):larger(STATS_max_y * price_factor, 1e-3)]
set rmargin at screen 0.84
set colorbox noborder
set cbtics scale 0
set key off
set bmargin 2.5
unset grid
half = (capacity - least) * factor / (LEVELS - 1) / 2

plot data using 1:($2 * factor):1:($1 + 1):($2 * factor - half):($2 * factor + half): \
    ($3 * price_factor) with boxxyerror linecolor palette
