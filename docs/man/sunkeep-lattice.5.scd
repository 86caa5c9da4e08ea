sunkeep-lattice(5)

# NAME

sunkeep-lattice - a Markov lattice as CSV

# DESCRIPTION

A lattice says what may happen at each stage, and with what probability given
the stage before. It has a header and a row per node, in order of stage and then
of node. Stages may differ in their number of nodes.

```
stage,node,time,hours,net_load_mw,p1,p2
1,1,06:00,1,331.0,0.5,0.5
2,1,07:00,1,-161.7,,
2,2,07:00,1,12.4,,
```

## Columns

They may stand in any order.

*stage*, *node*
	Each counted from 1, with none missing.

*time* (optional)
	When the stage starts: a time of day, _HH:MM_, or a date and time,
	_YYYY-MM-DD HH:MM_, which may carry an offset such as _+02:00_. Either all
	stages have a date or none, and likewise an offset. Tariffs, replay and
	dispatch need the time of day, and a tariff by weekday or month needs the
	date. Both go by the local time as written.

*hours* (optional)
	The length of the stage, 1 by default. All nodes of a stage have the same
	*time* and *hours*. A time that does not follow from the stage before gets
	a warning.

*p1*, *p2*, ...
	*p*_J_ is the probability of moving to node _J_ of the next stage. An empty
	cell (or *NA*) counts as 0. In the last stage all are empty, so that a file
	that is cut off shows.

*noise.probability*, *markov.node*, *cycle.to*, *cycle.discount* (optional)
	See _Noise_ and _Cycles_ below.

Any other column
	A number for every node. A storage system reads *net_load_mw* and any price
	or limit that it takes from a column; a MathProg model reads what it
	declares. A column without a name, such as R's row numbers, is ignored, and
	so is one called *remarks*, *comments* or *notes*, or the singular.

## Several first nodes

If stage 1 has several nodes, a first row of stage 0 gives their probabilities.
Its other cells are not read.

```
stage,node,inflow,p1,p2
0,1,,0.25,0.75
1,1,2,,
1,2,10,,
```

## Noise

Often what happens next does not depend on which node came up. Every row would
then repeat the same probabilities. Instead, give each node its own chance in the
column *noise.probability*, and let *p1* say that a next stage follows:

```
stage,node,noise.probability,inflow,p1
1,1,1,6,1
2,1,0.25,2,1
2,2,0.75,10,
3,1,0.25,2,
3,2,0.75,10,
```

Such noise may also lie within a Markov chain. The column *markov.node* then
sorts a stage's nodes into Markov nodes, counted from 1, with the rows of each
together. Within each, *noise.probability* sums to 1. *p*_J_ is the probability of
moving to Markov node _J_, and stands in a Markov node's first row. Its other rows
leave those cells empty, or repeat them.

```
stage,node,markov.node,noise.probability,price,inflow,p1,p2
1,1,1,1,40,6,0.3,0.7
2,1,1,0.5,30,2,,
2,2,1,0.5,30,10,,
2,3,2,0.5,50,2,,
2,4,2,0.5,50,10,,
```

Everywhere else, as in trajectories and in the limit on a stage's nodes, each row
is a node with the number in its column *node*.

## Cycles

The rows of the last stage may give a stage in *cycle.to*, a number above 0 and
below 1 in *cycle.discount*, and probabilities into that stage's nodes. The
process then goes on for ever, and all that follows each return is multiplied by
the discount. All nodes of the stage return to the same stage with the same
discount, so one row is enough to name those two. Times and dates repeat as
they are.

```
stage,node,inflow,cycle.to,cycle.discount,p1,p2
1,1,6,,,0.5,0.5
2,1,2,2,0.9,0.8,0.2
2,2,10,2,0.9,0.3,0.7
```

## Rounded probabilities

A probability may be written as a percentage, such as 12.5%.
A row's probabilities are divided by their sum if rounding can explain its
distance from 1, and are refused otherwise. For _n_ cells the allowance is the
smaller of _n_/2 and 1.5 sqrt(_n_) units, and at most 0.05. The unit is 0.01 if
all cells are whole percents, and else 0.001. So 0.33,0.33,0.33 passes, and
0.5,0.4 does not.

## Nodes with a forecast

Replay and dispatch meet net loads that no node has. They take the value of the
future from the two nodes on either side of the real net load, by linear
interpolation, or from the outermost node. With all of the following columns
they also use the last 24 hours. *netload-lattice --forecasts* writes them, and
another builder may too.

*forecast_mw*
	The mean net load that the node expects over the next 24 hours. The nodes
	of a stage with the same value form a class.

*forecast_base_mw*, *weight_now*, *weight_3h*, *weight_6h*, *weight_12h*, *weight_18h*, *weight_24h*
	The stage's formula for the forecast, read from its first node: the base,
	plus each weight times the mean net load of its span. The spans are the
	present step, the rest of the last 3 hours, the rest of the last 6, and so
	on.

The real forecast is placed between two classes, and the real net load between
two nodes of each. A missed step counts as the same step of the day before.
Until 24 hours are known, as at the start or after a gap of more than a day,
the net load alone decides.

## Tolerance and limits

Gzip, encodings, separators, decimal commas, title lines and the limits on stages and
nodes are those of *sunkeep*(7). The case of a header does not matter.

# SEE ALSO

*netload-lattice*(1), *lattice-build*(1), *lattice-dot*(1), *sddp-train*(1)
