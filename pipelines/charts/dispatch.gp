# Power flows stacked around zero above the stored energy, from flows.csv: a panel for each
# word of `policies`. The scales cover every policy in the data, so that charts compare.
CHARGE = 6; EXPORT = 7; SPILL = 8; DISCHARGE = 9; SHED = 10; FIRST_SOURCE = 11
stats data using 'hour':'stored_mwh' nooutput
first = STATS_min_x; last = STATS_max_x; most_stored = STATS_max_y
stats data using 'hour' nooutput
last_source = STATS_columns
eval find_start_date

# From zero upwards stand the sources, the battery and what was shed; downwards, the sinks.
sources(to) = sum [i = FIRST_SOURCE:to] column(i)
edge(flow) = flow <= SPILL ? -(sum [i = CHARGE:flow] column(i)) : flow >= FIRST_SOURCE ? \
    sources(flow) : sources(last_source) + (sum [i = DISCHARGE:flow] column(i))
stats data using (edge(SHED)):(edge(SPILL)) nooutput
highest = STATS_max_x; lowest = STATS_min_y
peak = larger(highest, -lowest)
factor = power_factor(peak)

# The flows that occur, outermost first: each is filled from zero and covered by the next.
flows = ''
do for [k = 0:last_source - CHARGE] {
    source = last_source + 2 - k
    flow = k < 2 ? SHED - k : source >= FIRST_SOURCE ? source : source - 2
    stats data using flow nooutput
    if (STATS_max > 1e-6 * peak) { flows = flows.' '.flow }
}
flow_colour(flow) = flow >= FIRST_SOURCE ? source_colour(flow - SHED) : \
    word('#c5e5de #999933 #ddcc77 #44aa99 #000000', flow - CHARGE + 1)
flow_title(flow, heading) = flow >= FIRST_SOURCE ? heading[:strlen(heading) - 5] : \
    word('Charging Exported Spilled Discharging "Load shed"', flow - CHARGE + 1)

stored(policy) = of(policy, 'stored_mwh') * power_factor(most_stored)

panels = words(policies)
legend_rows = panels > 1 ? 1 : words(flows) / 2 + 1
height = 382 + 17 * legend_rows
from_top(pixels) = 1 - 1. * pixels / height
eval canvas(WIDTH * panels, height)
set key maxrows legend_rows font ',11'
set multiplot
do for [panel = 1:panels] {
    policy = word(policies, panel)
    set lmargin at screen (panel - 0.85) / panels
    set rmargin at screen (panel - 0.04) / panels

    set tmargin at screen from_top(272)
    set bmargin at screen from_top(344)
    set key off
    bare_axis = 0; load charts.'/time-axis.gp'
    set yrange [0:most_stored > 0 ? most_stored * power_factor(most_stored) * 1.05 : 1]
    eval quantity_label('"Stored energy (".power_prefix(most_stored)."Wh)"')
    unset label 2
    set ytics tick_step(most_stored * power_factor(most_stored), 3)
    plot data using 'hour':(stored(policy)):(0) with filledcurves \
            fillstyle transparent solid 0.17 linecolor rgb policy_colour(policy), \
        '' using 'hour':(stored(policy)) with lines linewidth 2 linecolor rgb policy_colour(policy)

    set tmargin at screen from_top(40)
    set bmargin at screen from_top(224)
    # Panels side by side share one legend.
    if (panel == panels) { set key on at screen 0.52, from_top(374) center top }
    bare_axis = 1; load charts.'/time-axis.gp'
    set yrange [(lowest - 0.03 * peak) * factor:(highest + 0.03 * peak) * factor + (peak == 0)]
    set ytics tick_step((highest - lowest) * factor, 6)
    eval quantity_label('"Power (".power_prefix(peak)."W)"')
    set label 2 policy_title(policy) at graph 0.5, 1 center offset 0, 1.4 font ',14' \
        textcolor rgb policy_colour(policy)
    plot for [flow in flows] data \
            using 'hour':(of(policy, 'hour') * 0 + edge(flow + 0) * factor):(0) \
            with filledcurves linecolor rgb flow_colour(flow + 0) \
            title flow_title(flow + 0, columnhead(flow + 0)), \
        data using 'hour':(of(policy, 'net_load_mw') * factor) \
            with lines linewidth 1.1 linecolor rgb ink title 'Net load'
}
unset multiplot
