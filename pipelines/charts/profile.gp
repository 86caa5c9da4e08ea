# The history against its samples through the day, from quantiles.sql.
stats data using 'p95' nooutput
factor = power_factor(STATS_max)
eval quantity_label('quantity." (".power_prefix(STATS_max)."W)"')
first = 0; last = 24; load charts.'/time-axis.gp'
set yrange [0:*]
scaled(series, heading) = of(series, heading) * factor
set key maxrows 2
samples = '#332288'

plot data using 'hour':(scaled('history', 'p05')):(scaled('history', 'p95')) \
        with filledcurves linecolor rgb '#dfe3e8' title 'History, 5–95 %', \
    '' using 'hour':(scaled('history', 'mean')) \
        with lines linewidth 4 linecolor rgb '#a4acb6' title 'History, mean', \
    for [edge in 'p05 p95'] '' using 'hour':(scaled('samples', edge)) \
        with lines dashtype (4, 4) linecolor rgb samples \
        title edge eq 'p05' ? 'Samples, 5–95 %' : '', \
    '' using 'hour':(scaled('samples', 'mean')) \
        with lines linewidth 1.5 linecolor rgb samples title 'Samples, mean'
