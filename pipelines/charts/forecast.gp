# The net load against what the plan in force foresaw, from outlook.csv.
stats data using 'hour':(abs(column('net_load_mw'))) nooutput
first = STATS_min_x; last = STATS_max_x
factor = power_factor(STATS_max_y)
eval quantity_label('"Net load (".power_prefix(STATS_max_y)."W)"')
eval find_start_date; load charts.'/time-axis.gp'
set xzeroaxis linetype 1 linecolor rgb faint
set key font ',11' width -2
scaled(heading) = column(heading) * factor

plot data using 'hour':(scaled('p10_mw')):(scaled('p90_mw')) with filledcurves \
        fillstyle transparent solid 0.2 linecolor rgb policy_colour('sddp') title '10–90 %', \
    '' using 'hour':(scaled('expected_mw')) \
        with lines linewidth 1.2 linecolor rgb policy_colour('sddp') title 'Expected', \
    '' using 'hour':(scaled('net_load_mw')) \
        with lines linewidth 1.1 linecolor rgb ink title 'Measured'
