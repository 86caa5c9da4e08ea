# The cost of the whole week by the horizon that planned its first day, from paper/horizons.sql.
week(heading) = column('period_days') == 7 ? column(heading) : NaN
stats data using (week('period_cost')) nooutput
least = STATS_min
factor = money_factor(STATS_max - least)
eval quantity_label('"Cost of the week above the least (".money_unit(STATS_max - least).")"')
set xlabel 'Horizon of the policy that runs the first day (days)'
set xrange [0.4:7.6]
set yrange [0:*]
set xtics 1 scale 0
set boxwidth 0.6
set key off
set bmargin 3.4
set offsets 0, 0, graph 0.1, 0
extra(cost) = (cost - least) * factor

plot data using 'horizon_days':(extra(week('period_cost'))) with boxes \
        linecolor rgb policy_colour('sddp'), \
    '' using 'horizon_days':(y = extra(week('period_cost'))):(sprintf('%.1f', y)) with labels \
        offset 0, 0.6 textcolor rgb ink
