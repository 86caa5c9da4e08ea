# How each policy's cost is spread over the paths, from costs.sql.
stats data using (collect(0) + abs(column('cost'))) nooutput
factor = money_factor(STATS_max)
eval quantity_label('"Share of paths (%)"')
set xlabel 'Cost of a path ('.money_unit(STATS_max).')'
stats data using (column('cost') * factor) nooutput
set xrange [STATS_min:STATS_max]
set xtics tick_step(STATS_max - STATS_min, 7)
set key width -1 font ',11' maxrows (words(names) + 2) / 3
set bmargin 4 + (words(names) + 2) / 3
# Foresight often lies on top of SDDP.
dashes(policy) = policy eq 'foresight' ? 2 : 1
set yrange [0:*]

plot for [policy in names] data using (column('cost') * factor):(of(policy, 'percent')) \
        with filledcurves y=0 fillstyle transparent solid 0.1 \
        linecolor rgb policy_colour(policy) notitle, \
    for [policy in names] '' using (column('cost') * factor):(of(policy, 'percent')) \
        with lines linewidth 2 dashtype dashes(policy) \
        linecolor rgb policy_colour(policy) title policy_title(policy)
