# Quantile bands of the stored energy, from quantiles.sql.
stats data using 'hour':'p95' nooutput
factor = power_factor(STATS_max_y)
eval quantity_label('"Stored energy (".power_prefix(STATS_max_y)."Wh)"')
first = STATS_max_x <= 24 ? 0 : STATS_min_x; last = STATS_max_x; load charts.'/time-axis.gp'
set yrange [0:STATS_max_y > 0 ? STATS_max_y * factor * 1.04 : 1]
scaled(policy, heading) = of(policy, heading) * factor
policies = 'sddp '.baseline

plot for [policy in policies] for [band in 'p05p95 p25p75'] data \
        using 'hour':(scaled(policy, band[1:3])):(scaled(policy, band[4:6])) with filledcurves \
        fillstyle transparent solid 0.17 linecolor rgb policy_colour(policy) notitle, \
    for [policy in policies] '' using 'hour':(scaled(policy, 'p50')) \
        with lines linewidth 2 linecolor rgb policy_colour(policy) title policy_title(policy)
