sunkeep-policy(5)

# NAME

sunkeep-policy - the file that holds a trained policy

# DESCRIPTION

A policy is one binary file with the model, the lattice, the future costs and a
summary of the training. *sddp-train*(1) writes it, and *policy-show*(1) turns its parts into
text. It is the same on every processor, and every later release opens it.

A file that is cut off, damaged, of a newer format version or no policy at all is
refused with a message that says which. So is one whose checksums are right but
whose content is not valid. The checksums guard against accidents, not forgery.

## Values

All values are little-endian, without padding.

_count_
	An unsigned integer of 32 bits. As an _index_ it counts from 0, and all bits
	set means none.

_word_, _number_
	An unsigned integer of 64 bits, and an IEEE 754 double.

_text_, _names_
	A count of bytes and then that much UTF-8; a count of texts and then those.

## Envelope

This part is the same in every version. Checksums are the CRC-32 of zlib.

```
bytes
   12  89 53 55 4e 4b 45 45 50 0d 0a 1a 0a   (0x89, SUNKEEP, CR, LF, 0x1a, LF)
    4  format version: 2
    8  length N of the body, at most 16 GiB
    4  checksum of the 24 bytes above
    N  body
    4  checksum of the body
```

## Sections

The body is a series of sections: a tag of 4 letters, a word with the length of the
content, and the content. A reader skips any section whose tag starts with a small
letter, so optional parts can be added without a new version. The others come in
this order:

*GOAL*
	The count of risk measures, and each one's weight and tail (numbers): they are
	by stage, and the last holds for all later stages. Then the months served (a
	count, with bit 0 for January) and the day type (a count: 0 weekday, 1 weekend,
	2 all).

*TRNG*
	Iterations and seed (words); bound, estimate and half-width (numbers, NaN if
	unknown); whether the interval is certain (a count); why training stopped (text).

*LATT*
	The data columns (names), the count of stages, and each stage's counts of nodes
	and of Markov nodes. Then each stage, as below. Then the stage that a cycle leads
	to (index), and if there is one, the discount (number) and the rows into that
	stage from the last.

*MODL*
	A count of 1 for a storage system, followed by whether batteries are pooled
	(count), the system file (text) and the states (names). The reader builds the LPs
	anew and checks that it gets those states. A count of 0 is followed by a general
	model, as below.

*CUTS*
	The kind of future cost (count): 0 for cuts, 1 for those of a storage system that
	is not convex. For each node of each stage that has a future, which of the stage's
	future costs it has (count); they are numbered in order of first use. Then those
	future costs, stage by stage.

	Cuts are two lists of planes, of which the second holds the feasibility cuts. A
	list has the count of planes, all their intercepts, then all their slopes in each
	state in turn (numbers).

	A future cost of kind 1 has the counts of modes and of peaks, and for each peak a
	count of caps and the caps (numbers). Then come the lowest and highest level
	(numbers), the count of all pieces, and a function for each mode within each
	combination of caps, the first peak's varying fastest. A function is a count of
	pieces, and for each the level at which it starts, its value there and its slope
	(numbers). Values include the whole charge for the caps.

## A stage of the lattice

. Its minute of the day (index), its hours, and its data node by node (numbers).
. A row for each Markov node of the stage before, or one row in the first stage. A
  row is a count of 1 if it repeats the row before, or of 0 and then the probability
  of each node (numbers).
. If it has fewer Markov nodes than nodes, for each node: its Markov node (count) and
  its probability within that (number).
. Its clock (count): 0 without a date, 1 with one, 2 with an offset from UTC too. With
  a date, its local start in minutes since 1970 and the offset in minutes (numbers).

## A general model

Whether it maximises (count); its states, variables and constraints (names); the
initial state (numbers). Then for each stage: each node's LP, the variable of each
column and the constraint of each row (indices).

LPs and cuts always minimise, so those of a maximising model are negated. An LP's
first columns are the incoming states and the next the outgoing ones. It is a list
of 8-byte items:

```
columns, rows (words); the objective's constant
for each column:  lower bound, upper bound, cost
for each row:     lower bound, upper bound, entries (word)
  for each entry: column (word), coefficient
for each integer column: its number (word)
```

The file has the count of items and then, for each group of 8, a mask byte and the
items whose bit is set, lowest bit first. The other items equal those at the same
place in the LP before it in the file.

## Version 1

*GOAL* has exactly one risk measure, without a count. *LATT* has no counts of Markov
nodes, no count before a row, and no noise, dates or cycle. *CUTS* has only a list of
planes for each node of each stage but the last. No column is an integer.

# SEE ALSO

*sddp-train*(1), *policy-show*(1), *sunkeep-cuts*(5), *sunkeep-lattice*(5),
*sunkeep-system*(5)
