sunkeep(7)

# NAME

sunkeep - battery policies under uncertain sun and load, and an SDDP toolbox

# SYNOPSIS

At a real site:

```
series-join load=meter.csv pv=inverter.csv spot=prices.csv >site.csv
site-replay system.ini site.csv | summarize
site-plan system.ini site.csv --level bank=40% --format table
```

The study of Kaneda et al.:

```
pvgen pv.csv | netload-lattice --load <(loadgen load.csv) |
    sddp-train system.ini | policy-sim | summarize
```

# TOOLS

[[ *series-tidy*(1)
:[ any export of power or prices to a clean series
|  *series-join*(1)
:  exports and feeds to a site table
|  *system-show*(1)
:  a system file as it was understood
|  *site-replay*(1)
:  what each policy would have done at a site
|  *site-plan*(1)
:  what a site should do from now on
|  *sunkeep-live*(8)
:  fetching, planning and publishing, unattended
|  *lifecycle-cost*(1)
:  a replay to net present cost and payback
|  *pvgen*(1), *loadgen*(1)
:  history to scenarios
|  *netload-lattice*(1)
:  scenarios or histories to a lattice
|  *lattice-build*(1), *lattice-dot*(1)
:  a lattice from short lists, and its picture
|  *sddp-train*(1)
:  model and lattice to a policy
|  *model-export*(1)
:  a model for other solvers
|  *policy-show*(1)
:  what is in a policy
|  *policy-sim*(1)
:  policy to trajectories, on the lattice or a measured year
|  *summarize*(1)
:  trajectories to costs and savings
|  *policy-dispatch*(1)
:  set-points from a trained policy, line by line
|  *study-report*(1)
:  a study's files to its page

The formats between them are in *sunkeep-history*(5), *sunkeep-feeds*(5),
*sunkeep-site*(5), *sunkeep-scenarios*(5), *sunkeep-lattice*(5), *sunkeep-system*(5), *sunkeep-model*(5),
*sunkeep-policy*(5), *sunkeep-cuts*(5), *sunkeep-trajectories*(5) and
*sunkeep-summary*(5). A program in any language may take a stage's place.

# CONVENTIONS

Input
	The main input is a file argument; _-_ or none is standard input. Any file
	may be a pipe, and may be gzipped.

Output
	The result, and nothing else, goes to standard output. With *-o* it goes to
	a file that appears only on success, so a failure, a full disk or a kill
	leaves the old file as it was. A symbolic link stays a link, and a device or
	FIFO is written through. A closed pipe ends a tool quietly.

Messages
	On standard error, as _tool: file:line: what is wrong; what to do_. *-q*
	leaves only errors.

Exit status
	0 for success; 1 for bad data, a failed solve or a failed write; 2 for bad
	usage.

Flags
	Written out in full, before or after the files, as *--flag value* or
	*--flag=value*. The last of a repeated flag counts.

Reproducibility
	The same inputs and *--seed* give the same bytes for any *--threads*, unless
	a time limit or a signal ends the run. Tools given one seed draw unrelated
	streams. By default the threads are the available cores, or
	_OMP_NUM_THREADS_.

Units
	Files hold MW, MWh, hours and money per MWh. A time labels the start of its interval.
	Numbers are written with a decimal point in any locale.

Compatibility
	Tools, flags, columns and make variables keep working in later releases, and
	stored files keep opening. Columns may be added, so find them by name.

# LIMITS

Past these a tool refuses at once.

[[ line of a table
:] 4 MiB
|  field
:  64 KiB
|  columns
:  200,000
|  rows of a history
:  20 million
|  samples
:  1 million
|  cells of a scenario table
:  100 million
|  stages
:  200,000
|  nodes in a stage
:  1,000
|  nodes in a lattice
:  2 million
|  transitions
:  100 million
|  nodes of a tree of all paths
:  200,000
|  columns, rows and entries of a deterministic equivalent
:  20 million
|  columns, rows and entries of a model's nodes
:  100 million
|  simulated paths
:  1,000 million
|  policies in one summary
:  1,000
|  batteries, generators and connections
:  1,000
|  state variables
:  2,000
|  name
:  255 bytes
|  StochOptFormat file
:  256 MiB
|  JSON depth
:  64
|  MathProg file
:  16 MiB
|  words in a MathProg statement
:  10,000
|  MathProg nesting
:  100
|  members of a MathProg range
:  10 million
|  memory of one MathProg translation
:  1 GiB
|  unpacked gzip file or workbook
:  1 GiB
|  columns of a site table
:  200
|  cells of a site table
:  100 million
|  modes of switched generators
:  256
|  peak charges
:  64
|  threads
:  256

# SEE ALSO

The guides installed in _share/doc/sunkeep_.
