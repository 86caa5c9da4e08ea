# The price of each source and export, from outlook.csv.
FIRST_PRICE = 7
stats data using 'hour':(abs(column('net_load_mw'))) nooutput
first = STATS_min_x; last = STATS_max_x
# A price is per kWh where the site is measured in kW or less.
is_small = power_factor(STATS_max_y) > 1
stats data using 'hour' nooutput
last_price = STATS_columns
eval quantity_label('"Price (".currency.(is_small ? "/kWh)" : "/MWh)")')
eval find_start_date; load charts.'/time-axis.gp'
set xzeroaxis linetype 1 linecolor rgb faint
set yrange [*<0:1e-9<*]
set offsets 0, 0, graph 0.03, 0
set key maxrows 1 + (last_price - FIRST_PRICE) / 2 font ',11'

plot data using 'hour':(0) with lines linecolor rgb faint notitle, \
    for [i = FIRST_PRICE:last_price] '' using 'hour':(column(i) * (is_small ? 1e-3 : 1)) \
        with lines linewidth 1.5 linecolor rgb source_colour(i - FIRST_PRICE + 1) \
        title columnhead(i)
