sunkeep-live(8)

# NAME

sunkeep-live - fetch a site's series, plan, and publish the plan

# SYNOPSIS

*sunkeep-live* [*--now* _TIME_] [_CONFIGURATION_]

# DESCRIPTION

One run does this and ends:

. It runs those commands of the configuration that are due, side by side.
. It merges each reply into *site.csv* with *series-join*(1).
. It writes *plan.csv* with *site-plan*(1).
. It publishes the present step with *mosquitto_pub*(1).
. It writes *plan.html*.

The systemd timer *sunkeep-live.timer* starts a run every quarter of an hour, as
the user *sunkeep*. It is installed but not enabled. *--now* makes a run act as if
it were _TIME_, for trials.

The exit status is 0 if a plan was made and published, even with warnings, or if
another run is under way. It is 1 if not, and 2 for a mistake in the
configuration.

# CONFIGURATION

The default is */etc/sunkeep/live.conf*. It is read by bash, so it is a program:
let only those write it whom you trust. Paths start from its folder.

```
ZONE=Europe/Berlin
MQTT=(-h homeassistant.local)
series load from home_assistant sensor.house_energy
series spot from nord_pool GER EUR
series pv_forecast every 4h from solcast 1234-abcd-5678-ef90
series wind --column Turbine --unit kW from cat /var/log/turbine.csv
level bank from home_assistant_state sensor.battery_level
```

## Series and readings

*series* _NAME_ [*every* _INTERVAL_] [_FLAG_...] *from* _COMMAND_...
	The command prints a file that *series-join* reads under that _NAME_, with
	those flags. Series with the very same command share one call, at the interval
	of the first.

*level*|*running*|*peak* _NAME_ *from* _COMMAND_...
	The command prints a value for the flag of that name in *site-plan*, such as
	65 %, 1 or 42 kW; *on* and *off* count as 1 and 0. Where a reading fails, or
	there is none, the run takes what the last plan expected, and warns. When the
	number of running sets changes between two readings, they count as switched in
	the step before, which starts their least up or down time.

A command may be a shell function that the file defines, as for a pipe. It may
use *$NOW* and *$SINCE*, which are UTC times like 2024-06-01T10:00:00Z, and the
local dates *$TODAY* and *$TOMORROW*. *$SINCE* lies at least two hours before the
last run that saved all measurements, but not more than *CATCH_UP_DAYS* back.

Without *every*, PV, wind and load are fetched in each run, a forecast every 3h,
and anything else every 1h. That is 8 of the 10 daily calls of a free Solcast
account, and 24 of the 100 that aWATTar allows. A call that fails counts too.
Solcast's ten are for all roofs of an account together, and for all programs that
use it.

A series has one line. To add up two roofs or two inverters, let *series-join* do it:

```
roofs() {
    series-join -q --zone "$ZONE" --now "$NOW" \\
        pv_forecast=<(solcast east-id) pv_forecast+=<(solcast west-id)
}
series pv_forecast every 6h from roofs
```

## Commands for the services

*home_assistant* _ENTITY_, *home_assistant_state* _ENTITY_
	An entity's history, and its present value. They use *HOME_ASSISTANT_URL*
	(http://homeassistant.local:8123) and the token *home-assistant*.

*home_assistant_pv* _ENTITY_
	The history of an inverter that is unavailable by night. Whenever it is
	unavailable, it counts as making nothing.

*solcast* _RESOURCE_ID_
	A rooftop's forecast, with the token *solcast*.

*forecast_solar* _LATITUDE_ _LONGITUDE_ _TILT_ _AZIMUTH_ _KWP_
	The free estimate. An azimuth of 0 is south, and -90 is east.

*nord_pool* _AREA_ _CURRENCY_, *tibber* [*HOURLY*], *awattar*, *octopus* _PRODUCT_ _TARIFF_
	Prices. Tibber needs the token *tibber*. For Austria, set
	*AWATTAR_URL*=https://api.awattar.at.

*get* [*-H* _HEADER_] [*-d* _DATA_] [*-u* _USER_:_PASSWORD_] _URL_...
	Any other service, through *curl*(1). In each argument, *{token:*_FILE_*}*
	stands for that token.

These commands have been run against imitations only, not against the services.

## Settings

*ZONE*
	The site's time zone. It has no default.

*SYSTEM* (system.ini)
	The *sunkeep-system*(5) file.

*STEP* (15m)
	15m, 30m or 1h. A longer step than the table has averages its past for good.

*FOLDER* (/var/lib/sunkeep under systemd, else state)
	Where the table and the plan are kept.

*MQTT* (none)
	Options of *mosquitto_pub*, as a list in brackets. Without any, nothing is
	published.

*TOPIC* (sunkeep), *EXPIRE_AFTER* (1200)
	As *--topic* and *--expire-after* of *site-plan*.

*PLAN_FLAGS* (none)
	Further flags of *site-plan*, as a list in brackets.

*TIMEOUT* (30), *CATCH_UP_DAYS* (7), *TOKENS* (tokens)
	The seconds that a command may take; how far back to fetch at first, or after
	an outage; and the folder of tokens.

## Tokens

Keep each token in a file of its own in the folder *tokens*, never in the
configuration. *get* passes it to curl through a pipe, so it is on no command
line. A token of eight characters or more is also blanked out of every reply and
message. The broker's login goes in *tokens/mosquitto_pub*:

```
-u sunkeep
-P the-password
```

# FILES

*site.csv*
	The *sunkeep-site*(5) table. Put your own there to start with more history.
	It grows for good; *series-join --from* shortens it.

*plan.csv*, *plan.html*
	The latest plan. If none can be made, the page says why, and *plan.csv* stays
	as it was, so check its times.

*earlier-plan.csv*, *readings.txt*, *sensors.txt*, *asked/*
	The last plan of an earlier step; the plant's readings at the start of this
	step, with the starts and stops of the last two days; the discovery messages, which are sent when they change and otherwise
	hourly; and when each service was last called. Delete *asked/series-*_NAME_ to
	have that series fetched in the next run.

Each file is replaced whole, after its new content has reached the disk. While the
disk is full, the table is kept in *$RUNTIME_DIRECTORY*, which systemd sets.

# SEE ALSO

*site-plan*(1), *series-join*(1), *sunkeep-feeds*(5), and operating.md and
home-assistant.md in sunkeep's documentation
