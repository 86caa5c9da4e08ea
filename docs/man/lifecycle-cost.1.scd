lifecycle-cost(1)

# NAME

lifecycle-cost - what a system costs over its life: net present cost, cost per MWh and payback

# SYNOPSIS

*lifecycle-cost* [_OPTION_]... _SYSTEM_ [_SUMMARY_]

# DESCRIPTION

*lifecycle-cost* takes a system file and what *summarize --by month --format csv*
made of its replay. It scales the replay to one year, repeats that year for the
system's _project_years_, adds what the equipment costs to buy, keep and replace,
and discounts it all at _discount_rate_. The keys are in *sunkeep-system*(5).

## The year

Each month of the calendar is scaled to its own length, so that a short January or a
second summer does not bias the year. A peak charge counts once a month. A month
with less than a week of data counts as an average one, and a warning names the
months and seasons that are missing from less than a year.

## The payments

Equipment is bought at the start for its _capital_cost_ times its size. Its
_yearly_cost_ and the cost of operation fall at the end of each year. Prices do not
rise, so give the discount rate net of inflation. There are no taxes or loans.

It is bought again at the moment when its _life_ ends: by years, cycles or running
hours, whichever comes first. A cycle is twice the battery's energy moved in or out,
measured at the bus. A generator's sets share its hours evenly. At the project's
end, the share of a life that is left comes back as salvage. Equipment without a
_life_ lasts just as long as the project.

Operation is the replay's whole cost, with the *lost_load_cost* of load that was not
served. Only a battery's _wear_cost_ is left out where that battery has a capital
cost and a life in cycles, since its replacements then pay for the same wear.

# OUTPUT

CSV, with a row for each policy.

_investment_
	What is paid at the start.

_operating_cost_, _capital_cost_, _total_cost_
	For a year: operation; all other payments, spread evenly at the discount rate;
	and their sum.

_net_present_cost_
	Every payment, discounted to the start.

_lcoe_
	The levelised cost of energy: _total_cost_ for each MWh of load served. Divide
	by 1,000 for a kWh.

_payback_years_
	The time after which the system has cost no more than the *--baseline*, and
	never does again, without discounting or salvage. It is empty if that is not
	within the project, or if no more is invested than in the baseline.

_unserved_percent_
	The share of the load's energy that was shed.

_renewable_percent_
	100 less what generators and imports gave, as a percentage of the energy served
	and exported; at least 0.

_fuel_litres_
	In a year, by the generators that have _fuel_slope_ or _fuel_idle_.

With *--cash-flow* the columns are _policy_, _year_ (0 is the start), _kind_
(*investment*, *replacement*, *upkeep*, *operation* or *salvage*), _item_, _amount_ and
_present_value_. Costs are positive.

# OPTIONS

@OPTIONS@

# EXAMPLES

What a battery of 400 kWh comes to, and when it has paid for itself:

```
appraise() {
    site-replay --policies sddp --set "$1" diesel.ini site.csv |
        summarize --by month --format csv | lifecycle-cost diesel.ini --set "$@"
}
appraise bank.count=0 --cash-flow >without.csv
appraise bank.energy=400kWh --baseline without.csv
```

# SEE ALSO

*sunkeep*(7), *site-replay*(1), *summarize*(1), *sunkeep-system*(5)
