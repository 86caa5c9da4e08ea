# A site on a whole tree of outcomes, as one MILP. It follows the words of sunkeep-system(5), not
# the library: each set of a generator is switched by itself, its least times look back along the
# path, opposite flows are always forbidden, and PV and generators spill apart.
set N; set B; set G; set W;
param size; param lost_load; param inverter;
param parent{N}; param probability{N}; param leaf{N}; param hours{N}; param start{N};
param load{N}; param pv{N}; param new_month{N};
param buy_limit; param sell_limit; param buy_price{N}; param sell_price{N};
param peak_price{W}; set COUNTS dimen 2;
set BEFORE dimen 2; # a node, and each node on the way to it
param top{B}; param charge{B}; param discharge{B}; param eta{B}; param mu{B}; param lowest{B};
param initial{B}; param leak{B}; param wear{B}; param worth{B};
param reserve{B}; param export_above{B}; param pv_only{B};
param switched{G}; param least{G}; param most{G}; param fuel{G}; param running{G};
param starting{G}; param up{G}; param down{G};

param unmet{n in N} := max(0, load[n] - min(pv[n], inverter));
param surplus{n in N} := max(0, pv[n] - min(load[n], inverter));
param lacking{n in N} := max(0, unmet[n] - buy_limit - sum{g in G} most[g]);

var level{N, b in B} >= lowest[b], <= top[b];
var into{N, B} >= 0; var out{N, B} >= 0; var charging{N, B} binary;
var guarded{N, B} >= 0; var above_reserve{N, B} binary;
var homebound{N, B} >= 0; var above_export{N, B} binary;
var on{N, G} binary; var started{N, G} >= 0; var stopped{N, G} >= 0; var output{N, G};
var bought{N} >= 0; var sold{N} >= 0; var buying{N} binary;
var peak{N, W} >= 0; var rise{N, W} >= 0;
var shed{n in N} >= 0, <= unmet[n];
var pv_used{n in N} >= 0, <= pv[n];
var dumped{N} >= 0;
var cost;

minimize objective: cost;
s.t. total: cost = sum{n in N} probability[n] * (
    hours[n] * (sum{g in G} (fuel[g] * output[n, g] + running[g] * on[n, g])
                + buy_price[n] * bought[n] - sell_price[n] * sold[n]
                + sum{b in B} wear[b] * out[n, b] + lost_load * shed[n])
    + sum{g in G} starting[g] * started[n, g] + sum{w in W} peak_price[w] * rise[n, w]
    + leaf[n] * sum{b in B} worth[b] * (initial[b] - level[n, b]));

s.t. power{n in N}: load[n] - shed[n] + sum{b in B} into[n, b] + sold[n] + dumped[n]
    = pv_used[n] + sum{b in B} out[n, b] + sum{g in G} output[n, g] + bought[n];
s.t. dumping{n in N}: dumped[n] <= sum{g in G} least[g] * on[n, g];
s.t. converting{n in N}: pv_used[n] + sum{b in B} (out[n, b] - into[n, b]) <= inverter;

s.t. storing{n in N, b in B}: level[n, b] = lowest[b]
    + (1 - leak[b]) ^ hours[n] * ((if parent[n] then level[parent[n], b] else initial[b]) - lowest[b])
    + hours[n] * (eta[b] * into[n, b] - out[n, b] / mu[b]);
s.t. only_in{n in N, b in B}: into[n, b] <= charge[b] * charging[n, b];
s.t. only_out{n in N, b in B}: out[n, b] <= discharge[b] * (1 - charging[n, b]);
s.t. from_surplus{n in N}: sum{b in B} pv_only[b] * into[n, b] <= surplus[n];
s.t. from_pv{n in N}: sum{b in B} pv_only[b] * into[n, b] <= pv_used[n];

s.t. reserve_level{n in N, b in B}: level[n, b] >= reserve[b] * above_reserve[n, b];
s.t. reserve_flow{n in N, b in B}: out[n, b] <= guarded[n, b] + discharge[b] * above_reserve[n, b];
s.t. reserve_need{n in N}: sum{b in B} guarded[n, b] <= lacking[n];
s.t. export_level{n in N, b in B}: level[n, b] >= export_above[b] * above_export[n, b];
s.t. export_flow{n in N, b in B}: out[n, b] <= homebound[n, b] + discharge[b] * above_export[n, b];
s.t. export_need{n in N}: sum{b in B} homebound[n, b] <= unmet[n];

s.t. always{n in N, g in G: !switched[g]}: on[n, g] = 1;
s.t. at_least{n in N, g in G}: output[n, g] >= least[g] * on[n, g];
s.t. at_most{n in N, g in G}: output[n, g] <= most[g] * on[n, g];
s.t. switching{n in N, g in G}:
    started[n, g] - stopped[n, g] = on[n, g] - (if parent[n] then on[parent[n], g]);
s.t. stays_on{(n, m) in BEFORE, g in G: start[n] < start[m] + up[g]}: on[n, g] >= started[m, g];
s.t. stays_off{(n, m) in BEFORE, g in G: start[n] < start[m] + down[g]}:
    on[n, g] <= 1 - stopped[m, g];

s.t. only_buying{n in N}: bought[n] <= buy_limit * buying[n];
s.t. only_selling{n in N}: sold[n] <= sell_limit * (1 - buying[n]);
s.t. highest{(n, w) in COUNTS}: bought[n] <= peak[n, w];
s.t. rising{n in N, w in W}:
    peak[n, w] = rise[n, w] + (if parent[n] and !new_month[n] then peak[parent[n], w]);

solve;
printf "%.15g\n", size * cost > "optimum.txt";
end;
