system-show(1)

# NAME

system-show - print a system file as it was understood

# SYNOPSIS

*system-show* [*--format* table|csv|ini] [*--set* _NAME_*.*_key_*=*_value_]... [_SYSTEM_]

# DESCRIPTION

*system-show* reads a *sunkeep-system*(5) as every other tool does, and prints each
key with the value that they will use, defaults included. Use it to check a new file,
or to read one from a script. *[system]* comes first, and then the file's sections in
their order.

*table*
	For a person. A site whose equipment is all below 10 MW is shown in kW, kWh
	and money per kWh. Keys that are not set and have no default are left out.

*ini*
	The same as a system file, in which the defaults are comments.

*csv*
	A row for every key, with the columns *kind*, *name*, *key*, *value*, *unit*
	and *given*. The *value* is in MW, MWh, hours and money per MWh, as *unit*
	says. It is a number, or the text of a schedule or of blocks, and is empty
	where the key is not set or sets no limit. *given* is the text in the file,
	and is empty for a default.

# OPTIONS

@OPTIONS@

# EXAMPLES

The size of each battery in MWh, however the file gives it:

```
system-show --format csv system.ini | grep '^battery,.*,energy,'
```

# SEE ALSO

*sunkeep*(7), *sunkeep-system*(5)
