# What the two charts of a sweep share, from sweep/sizing.csv.
widest = 1
stats data using (x_title = strcol('x_title'), y_title = strcol('y_title'), \
    widest = larger(widest, strlen(strcol('x'))), columns = $1, rows = $2) nooutput
stats data using (column('cheapest') == 1 ? (best_column = $1, best_row = $2) : 0) nooutput
set xlabel x_title
set xtics scale 0 font ',11'
x_tick(at) = (int(at) - 1) % ceil(columns * (widest + 1) / 46.) ? '' : strcol('x')
