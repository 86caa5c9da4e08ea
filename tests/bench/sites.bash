# Sites that cuts cannot hold: the paper's case with a switched generator, and with a peak charge.

goals_heading "A certain 0.1 % on sites that are not convex"
goal "one switched generator" 5 1/60 200 "sddp-train system.ini lattice.csv -o policy \
    --set thermal.min_power=100 --set thermal.running_cost=5000/h --set thermal.start_cost=10000"
grep -o 'gap at most.*' notices | sed 's/^/  /'
goal "a peak charge, where the best peak is a choice" 5 1/15 200 "sddp-train system.ini lattice.csv -o policy \
    --set grid.peak_cost=3/kW"
grep -o 'gap at most.*' notices | sed 's/^/  /'
goal "the same, where shedding is ruinous" 3 1/15 200 "sddp-train system.ini lattice.csv -o policy \
    --set grid.peak_cost=3/kW --set system.lost_load_cost=1000/kWh"
sed -n '$s/^sddp-train:/ /p' notices
