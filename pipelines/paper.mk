# Tables II and III and Figure 1 of Kaneda et al. beside our figures; see docs/paper.md.
#   make -f paper.mk OUT=paper [PV=pv-samples.csv LOAD=load-samples.csv]
INPUTS := PV LOAD SYSTEM
REFERENCE ?= $(PIPELINES)/../../shared
authors_sample = $(REFERENCE)/burkina/$1-scenarios.csv
has_authors_samples = $(shell cd "$${STUDY_START:-.}" && \
    test -f $(call quote,$(call authors_sample,pv)) && echo yes)
default_data = $(if $(has_authors_samples),$(call authors_sample,$1),$(PIPELINES)/../data/$1.csv)
given := $(words $(filter-out undefined,$(subst command line,given,$(origin PV) $(origin LOAD))))
$(if $(filter 1,$(given)),$(error give both PV and LOAD, or neither))
$(if $(filter command,$(origin STEP) $(origin DAYS) $(origin POLICIES) $(origin BASELINE)), \
    $(error the paper fixes STEP, DAYS, POLICIES and BASELINE; use study.mk to vary them))
PV ?= $(call default_data,pv)
LOAD ?= $(call default_data,load)
SYSTEM ?= $(PIPELINES)/../data/system.ini
STEP := 1h
POLICIES := sddp,greedy,greedy-fifo,greedy-lifo,foresight
BASELINE := greedy
# Scenario tables are used as they are.
unsampled = $(foreach name,PV LOAD,$(if $(call is_table,$(name)),$(name)))
include $(subst $() ,\ ,$(MAKEFILE_LIST:paper.mk=rules.mk))
ifdef STUDY_START

DATA_SOURCE := $(strip $(if $(call differs,$(PV),$(call default_data,pv)),given, \
    $(if $(has_authors_samples),authors,example)))
$(call record_settings,DATA_SOURCE SAMPLES NODES PATHS)

horizons := 1 2 3 4 5 6 7
converged := $(horizons:%=converged-%)
protocol := protocol-4 protocol-1

# Every horizon is the start of one lattice, so that all meet the same first day.
lattice.csv: load-scenarios.csv pv-scenarios.csv
	$(call lattice,7)
$(horizons:%=lattice-%.csv): lattice-%.csv: lattice.csv
	$(call step,awk -f $(scripts)/paper/shorten.awk days=$* $(sources))
$(converged:=.policy): converged-%.policy: lattice-%.csv
	$(call train,--gap 0.01)
$(protocol:=.policy): protocol-%.policy: lattice-%.csv
	$(call train,--no-pool --forward 25 --explore 0 --iterations 10)

# Table II
sim_sddp = $(SIM) --policies sddp --paths $(PATHS) --seed $(SEED)
totals.csv: converged-4.policy
	$(call simulate,--policies $(POLICIES) --paths $(PATHS) --totals)
totals-protocol.csv: protocol-4.policy
	$(call step,$(sim_sddp) --totals $(sources) | $(call fill,paper/rename.sql) totals=-)
summary.csv: totals.csv totals-protocol.csv
	$(call summarize,--format csv)

# Table III and the horizons: each policy's first day, then what a longer policy makes of the rest.
first_days := $(patsubst %,first-day-%.csv,$(protocol) $(converged))
rests_of_4 := $(patsubst %,rest-4-%.csv,$(protocol) converged-4 converged-1)
rests_of_7 := $(converged:%=rest-7-%.csv)
$(first_days): first-day-%.csv: %.policy
	$(call step,$(sim_sddp) $(sources) | $(call fill,paper/first-day.sql) trajectories=-)
$(rests_of_4): rest-4-%.csv: first-day-%.csv converged-4.policy
	$(call step,$(SHOW) --stage 24 --states $(sources))
$(rests_of_7): rest-7-%.csv: first-day-%.csv converged-7.policy
	$(call step,$(SHOW) --stage 24 --states $(sources))
horizons.csv: $(first_days) $(rests_of_4) $(rests_of_7)
	$(call step,$(call fill,paper/horizons.sql) \
	    first_days=<($(stack) $(addprefix $(out)/,$(first_days))) \
	    rests=<($(stack) $(addprefix $(out)/,$(rests_of_4) $(rests_of_7))))
trainings.csv: $(patsubst %,%-training.csv,$(protocol) $(converged))
	$(call step,$(stack) $(sources))
published.csv:
	$(call step,cat $(scripts)/paper/published.csv)

currency.txt: converged-4.policy
	$(call step,$(SHOW) --format csv $(sources) | $(its_currency))
trajectories.csv: converged-4.policy
	$(call simulate,--paths 200)
bounds.svg: protocol-4-training.csv currency.txt
	$(call draw,bounds)
horizons.svg: horizons.csv currency.txt
	$(call draw,horizons)

report.html summary.txt record.txt: summary.csv horizons.csv trainings.csv published.csv \
    dispatch-sddp.svg dispatch-baseline.svg bounds.svg horizons.svg
summary.txt: record.txt currency.txt
	$(call step,$(page) --text $(sources))

endif
