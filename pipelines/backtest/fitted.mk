# A backtest that fits a policy for each month on PV and LOAD, and replays TEST_PV and TEST_LOAD.
$(call record_settings,method STEP POLICIES BASELINE DAYS FORECASTS NODES)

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

report.html record.txt: dispatch.csv dispatch-sddp.svg dispatch-baseline.svg
record.txt: replayed-months.txt
