# The cases of sweep.mk SITE=...: each is a replay of the whole site table.
$(call record_settings,STEP FROM TO POLICIES MAX_UNSERVED $(settings))

# A replay depends on how the system runs, and not on what it costs to own. So operated.ini keeps
# its age until its text changes, and a new capital cost replays nothing.
$(shell cd "$$STUDY_START" && $(SYSTEM_SHOW) -q --format csv -- $(call quoted,SYSTEM) | \
    $(STUDY_REPORT) --set AS=operated $(scripts)/sweep/system.txt system=- >$(call quote,$(CURDIR))/.steps/new.ini)
$(shell cmp -s .steps/new.ini .steps/operated.ini || mv .steps/new.ini .steps/operated.ini)
owned.ini baseline.ini: %.ini: system.csv
	$(call step,$(STUDY_REPORT) --set AS=$* $(scripts)/sweep/system.txt $(sources))

# $(call replay,FLAGS), from a system and the site table to a summary by month.
replay = $(REPLAY) $(strip $1 $(period)) --seed $(SEED) $(sources) | \
    $(SUMMARIZE) -q --by month --format csv
set_flag = --set "$$$1_KEY"$(if $(call has_key,$1,pv)$(call has_key,$1,wind),.scale)=$(value_on)
set_flags = $(call set_flag,X,$1) $(call set_flag,Y,$1)

# Cases of the same PV and wind share their scenarios, until all are replayed.
shared_scenarios := $(out)/.steps/scenarios
$(cases:%=cases/%.csv): cases/%.csv: .steps/operated.ini site.csv
	$(call launch,$(call replay,-q --threads 1 --policies $(POLICIES) $(call set_flags,$*) \
	    --cache $(shared_scenarios)))

# Payback is counted against the site without the batteries, PV and wind that have a capital cost.
baseline.csv: baseline.ini site.csv
	$(call launch,$(call replay,-q --threads 1 --policies sddp))
baseline-cash-flow.csv: baseline.ini baseline.csv
	$(call step,$(LIFECYCLE) --cash-flow $(sources))

# The cases are quiet, so the system as it stands is replayed aloud for the report's warnings.
present.csv: .steps/operated.ini site.csv
	$(call step,$(call replay,--policies greedy))
currency.txt: system.csv
	$(call step,cat $(sources) | $(its_currency))

appraise = $(LIFECYCLE) -q $(call set_flags,$*) $(if $(X_COST)$(Y_COST),--extra-cost "$$($(axis_cost))")
axis_cost = $(call fill,sweep/axis-cost.txt,$(axes)) --set CASE=$* $(out)/system.csv $(out)/.steps/grid.txt
$(cases:%=costs/%.csv): costs/%.csv: baseline-cash-flow.csv owned.ini cases/%.csv
	$(call step,$(appraise) --baseline $(sources))
$(cases:%=cash-flows/%.csv): cash-flows/%.csv: owned.ini cases/%.csv
	$(call step,$(appraise) --cash-flow $(sources))

designs.csv: system.csv .steps/grid.txt $(cases:%=costs/%.csv)
	$(call step,rm -rf $(shared_scenarios) && $(stack) $(wordlist 3,$(words $^),$(sources)) | \
	    $(call fill,sweep/designs.csv,$(axes) MAX_UNSERVED) costs=- $(wordlist 1,2,$(sources)))
summary.csv: system.csv .steps/grid.txt designs.csv
	$(call step,$(call fill,sweep/replayed-summary.csv,$(axes)) $(sources))
sizing.csv: summary.csv designs.csv

cash-flow.csv: designs.csv $(cases:%=cash-flows/%.csv)
	$(call step,cat $(out)/cash-flows/"$$($(call fill,sweep/best-case.txt) $(out)/$<)".csv)
cash-flow-chart.csv: cash-flow.csv baseline-cash-flow.csv
	$(call step,$(call fill,charts/cash-flow.sql) $(sources))
cash-flow.svg: cash-flow-chart.csv currency.txt
	$(call draw,cash-flow,cumulative = 0)
payback.svg: cash-flow-chart.csv currency.txt
	$(call draw,cash-flow,cumulative = 1)

report.html summary.txt record.txt: designs.csv cash-flow.csv cash-flow.svg payback.svg \
    present.csv
page = $(call fill,report/sizing.html,TITLE) --settings $(out)/.steps/settings
