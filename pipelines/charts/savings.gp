# Each policy's saving by month, from savings.sql: SDDP as bars, its rivals as lines.
stats data using (collect(0) + column('position')) nooutput
months = STATS_max
stats data using (abs(column('saving'))) nooutput
factor = money_factor(STATS_max)
eval quantity_label('"Saving (".money_unit(STATS_max).")"')
set xrange [0.4:months + 0.6]
set xtics scale 0 font ',11'
set xzeroaxis linetype 1 linecolor rgb faint
set key maxrows 2
set boxwidth 0.7
set offsets 0, 0, graph 0.03, 0
month(x) = (int(x) - 1) % ceil(months / 12.) ? '' : \
    strcol('month').(months > 12 ? "\n".strcol('year') : '')
saving(policy) = of(policy, 'saving') * factor

plot data using 'position':(0):xticlabels(month(column('position'))) \
        with lines linecolor rgb faint notitle, \
    '' using 'position':(saving('sddp')) with boxes fillstyle transparent solid 0.6 \
        linecolor rgb policy_colour('sddp') title 'SDDP', \
    for [policy in names] '' using 'position':(policy eq 'sddp' ? NaN : saving(policy)) \
        with linespoints pointtype 7 pointsize 0.6 linewidth 2 linecolor rgb policy_colour(policy) \
        title policy eq 'sddp' ? '' : policy_title(policy)
