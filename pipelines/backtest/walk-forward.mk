# A backtest that walks forward through a site table, planning again as the news comes in.

# Unless the user has chosen, a rival runs only where the system gives it something to do.
ifeq ($(origin POLICIES),file)
idle := $(filter-out $(BASELINE),$(call ask_system,backtest/idle-rivals.txt))
POLICIES := $(subst $(space),$(comma),$(filter-out $(idle),$(compared)))
endif
$(call record_settings,method STEP FROM TO POLICIES BASELINE)

trajectories.csv: site.csv
	$(call step,$(REPLAY) $(strip --policies $(POLICIES) $(period)) --seed $(SEED) "$$SYSTEM" \
	    $(sources))

# Each week that the report shows has its rows of the trajectories, and four charts from them.
weeks := typical costliest
$(weeks:=-week.csv): %-week.csv: trajectories.csv
	$(call step,$(call fill,backtest/week.csv,BASELINE) --set week=$* $(sources))
$(weeks:=-outlook.csv): %-outlook.csv: %-week.csv
	$(call step,$(call fill,charts/outlook.csv,BASELINE) trajectories=$(sources))
$(weeks:=-dispatch.csv): %-dispatch.csv: %-week.csv
	$(call step,$(call fill,charts/flows.csv,BASELINE) trajectories=$(sources))
$(weeks:=-prices.svg): %-prices.svg: %-outlook.csv currency.txt
	$(call draw,prices)
$(weeks:=-forecast.svg): %-forecast.svg: %-outlook.csv currency.txt
	$(call draw,forecast)
$(weeks:=-sddp.svg): %-sddp.svg: %-dispatch.csv currency.txt
	$(call draw,dispatch,policies = "sddp")
$(weeks:=-baseline.svg): %-baseline.svg: %-dispatch.csv currency.txt
	$(call draw,dispatch,policies = "$(BASELINE)")

report.html record.txt: $(foreach week,$(weeks), \
    $(addprefix $(week)-,week.csv prices.svg forecast.svg sddp.svg baseline.svg))
