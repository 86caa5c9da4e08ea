# Fits a policy for each month on one period and replays another; see docs/backtest.md.
#   make -f backtest.mk PV=pv.csv LOAD=load.csv TEST_PV=pv-next.csv TEST_LOAD=load-next.csv \
#       SYSTEM=system.ini OUT=backtest
INPUTS := PV LOAD TEST_PV TEST_LOAD SYSTEM
POLICIES ?= sddp,greedy,foresight,mpc,cycle-charging
FORECASTS ?= 8
NODES ?= 3
TEST_PV_FLAGS ?= $(PV_FLAGS)
TEST_LOAD_FLAGS ?= $(LOAD_FLAGS)
include $(subst $() ,\ ,$(MAKEFILE_LIST:backtest.mk=rules.mk))
ifdef STUDY_START

$(call record_settings,STEP POLICIES BASELINE DAYS FORECASTS NODES)

test-pv.csv:
	$(call tidy,TEST_PV,pv)
test-load.csv:
	$(call tidy,TEST_LOAD,load)

# Each month is fitted together with its two neighbours. Its warnings count only if it is replayed.
months := 1 2 3 4 5 6 7 8 9 10 11 12
season = $(word $1,12 $(months))-$(word $1,$(wordlist 2,12,$(months)) 1)
$(months:%=lattice-%.csv): lattice-%.csv: load-history.csv pv-history.csv
	$(call step,$(LATTICE) --forecasts $(FORECASTS) --nodes $(NODES) --days $(DAYS) \
	    --months $(call season,$*) --seed $(SEED) --load $(sources),hold)
$(months:%=month-%.policy): month-%.policy: lattice-%.csv
	$(call train,--months $*,hold)
replayed-months.txt: by-month.csv
	$(call step,$(scripts)/backtest/warn-of-months.sh $(sources))

trajectories.csv: test-pv.csv test-load.csv $(months:%=month-%.policy)
	$(call step,$(SIM) --policies $(POLICIES) --pv $(out)/test-pv.csv --load $(out)/test-load.csv \
	    $(filter %.policy,$(sources)))
currency.txt: month-1.policy
	$(call step,$(SHOW) --format csv $(sources) | $(its_currency))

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

report.html record.txt: summary.csv by-month.csv dispatch.csv dispatch-sddp.svg \
    dispatch-baseline.svg levels.svg savings.svg
record.txt: summary.txt replayed-months.txt

endif
