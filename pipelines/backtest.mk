# What each policy would have cost at a site; see docs/studies.md.
#   make -f backtest.mk SITE=site.csv SYSTEM=system.ini [FROM=2024-01-01 TO=2024-12-31]
#   make -f backtest.mk PV=pv.csv LOAD=load.csv SYSTEM=system.ini
# With TEST_PV and TEST_LOAD, policies are fitted once on PV and LOAD, and replayed on those.
TEXTS := FROM TO
ifeq ($(value TEST_PV)$(value TEST_LOAD),)
method := walk-forward
INPUTS := $(if $(value SITE),SITE,$(if $(value PV),PV LOAD,$(if $(value LOAD),LOAD,SITE))) SYSTEM
POLICIES ?= sddp,greedy,mpc,cycle-charging,peak-shaving,no-battery,foresight
STEP ?=
else
method := fitted
INPUTS := PV LOAD TEST_PV TEST_LOAD SYSTEM
POLICIES ?= sddp,greedy,foresight,mpc,cycle-charging
FORECASTS ?= 8
NODES ?= 3
TEST_PV_FLAGS ?= $(PV_FLAGS)
TEST_LOAD_FLAGS ?= $(LOAD_FLAGS)
endif
$(foreach name,$(filter-out $(INPUTS),SITE PV LOAD $(if $(filter fitted,$(method)),FROM TO)), \
    $(if $(filter command,$(origin $(name))),$(if $(value $(name)), \
        $(error $(name) does not go with $(filter-out SYSTEM,$(INPUTS)); give one or the other))))
include $(subst $() ,\ ,$(MAKEFILE_LIST:backtest.mk=rules.mk))
ifdef STUDY_START

# That file has the rule for trajectories.csv, and for the charts that only it shows.
include $(subst $(space),\ ,$(PIPELINES))/backtest/$(method).mk

currency.txt: system.csv
	$(call step,cat $(sources) | $(its_currency))
summary.csv: trajectories.csv
	$(call summarize,--format csv)
by-month.csv: trajectories.csv
	$(call summarize,--format csv --by month)
summary.txt: trajectories.csv
	$(call summarize,--format table)

savings.csv: by-month.csv
	$(call step,$(call fill,charts/savings.sql,BASELINE) $(sources))
savings.svg: savings.csv currency.txt
	$(call draw,savings)

report.html record.txt: system.csv summary.csv by-month.csv levels.svg savings.svg
record.txt: summary.txt

endif
