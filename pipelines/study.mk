# From a PV and a load history to a report; see docs/studies.md.
#   make -f study.mk PV=pv.csv LOAD=load.csv SYSTEM=system.ini OUT=study
INPUTS := PV LOAD SYSTEM
include $(subst $() ,\ ,$(MAKEFILE_LIST:study.mk=rules.mk))
ifdef STUDY_START

$(call record_settings,STEP SAMPLES DAY_TYPE DAYS NODES PATHS POLICIES BASELINE)

lattice.csv: load-scenarios.csv pv-scenarios.csv
	$(call lattice,$(DAYS))
sddp.policy: lattice.csv
	$(call train)
totals.csv: sddp.policy
	$(call simulate,--policies $(POLICIES) --paths $(PATHS) --totals)
summary.csv: totals.csv
	$(call summarize,--format csv)
summary.txt: totals.csv
	$(call summarize)

# The data of the charts
trajectories.csv: sddp.policy
	$(call simulate,--policies sddp$(comma)$(BASELINE) --paths 200)
currency.txt: sddp.policy
	$(call step,$(SHOW) --format csv $(sources) | $(its_currency))
value-grid.csv: sddp.policy
	$(call step,$(SHOW) --grid 21 $(sources))
stored-value.csv: value-grid.csv
	$(call step,$(call fill,charts/stored-value.sql) $(sources))
costs.csv: totals.csv
	$(call step,$(call fill,charts/costs.sql) $(sources))
lattice-moves.csv: lattice.csv
	$(call step,$(call fill,charts/lattice.sql) $(sources))
pv-profile.csv load-profile.csv: %-profile.csv: %-history.csv %-scenarios.csv
	$(call step,$(call fill,charts/profile.csv,DAY_TYPE) --set kind=$* \
	    history=$(out)/$*-history.csv scenarios=$(out)/$*-scenarios.csv)

costs.svg stored-value.svg: %.svg: %.csv currency.txt
	$(call draw,$*)
bounds.svg: sddp-training.csv currency.txt
	$(call draw,bounds)
lattice.svg: lattice-moves.csv currency.txt
	$(call draw,lattice)
pv-profile.svg: pv-profile.csv currency.txt
	$(call draw,profile,quantity = "PV output")
load-profile.svg: load-profile.csv currency.txt
	$(call draw,profile,quantity = "Load")

report.html record.txt: summary.csv sddp-training.csv levels.csv costs.svg levels.svg bounds.svg \
    dispatch-sddp.svg dispatch-baseline.svg stored-value.svg pv-profile.svg load-profile.svg \
    lattice.svg
record.txt: summary.txt

endif
