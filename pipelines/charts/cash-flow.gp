# A design's payments by year or, with `cumulative`, their sum beside that of the baseline.
size(zero) = cumulative ? larger(abs(column('so_far')), abs(column('baseline'))) : \
    column('equipment') + abs(column('running'))
stats data using 'year':(size(0)) nooutput
factor = money_factor(STATS_max_y)
eval quantity_label('"Cost (".money_unit(STATS_max_y).")"')
set xlabel 'Year'
set xrange [-0.7:STATS_max_x + 0.7]
set xzeroaxis linetype 1 linecolor rgb faint
set bmargin 5
set boxwidth 0.75
money(heading) = column(heading) * factor

if (cumulative) {
    plot data using 'year':(money('so_far')) with lines linewidth 2.5 \
            linecolor rgb policy_colour('sddp') title 'This design', \
        '' using 'year':(money('baseline')) with lines linewidth 2 dashtype 2 \
            linecolor rgb ink title 'Without it'
} else {
    plot data using 'year':(money('equipment') + larger(money('running'), 0)) with boxes \
            linecolor rgb source_colour(4) title 'Equipment', \
        '' using 'year':(money('running')) with boxes linecolor rgb source_colour(2) title 'Running', \
        '' using 'year':(money('salvage')) with boxes linecolor rgb source_colour(3) title 'Salvage'
}
