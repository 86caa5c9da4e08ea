# The lattice's nodes and likeliest moves, from lattice.sql.
stats data using 'hour':(abs(column('net_load_mw'))) nooutput
factor = power_factor(STATS_max_y)
eval quantity_label('"Net load (".power_prefix(STATS_max_y)."W)"')
first = STATS_min_x; last = STATS_max_x; load charts.'/time-axis.gp'
set xzeroaxis linetype 1 linecolor rgb faint
set key off
set bmargin 2.5
# The top byte of a colour is its transparency.
move_colour(probability) = int(225 - 190 * probability) * 0x1000000 + 0x332288

plot data using 1:($2 * factor):($3 - $1):(($4 - $2) * factor):(move_colour($5)) \
        with vectors nohead linewidth 0.8 linecolor rgb variable, \
    '' using 1:(strcol(3) eq '' ? $2 * factor : NaN) \
        with points pointtype 7 pointsize 0.35 linecolor rgb '#332288'
