# The cases of sweep.mk PV=... LOAD=...: each is trained on a few sampled days.
$(call record_settings,STEP SAMPLES DAY_TYPE DAYS NODES $(settings))

# The factor on the PV output in a case.
is_pv = $(call has_key,$1,pv)
pv_scale = $(if $(call is_pv,X),$(call value_on,X,$1),$(if $(call is_pv,Y),$(call value_on,Y,$1),1))
scales := $(sort $(foreach case,$(cases),$(call pv_scale,$(case))))

$(scales:%=pv/%.csv): pv/%.csv: pv-scenarios.csv
	$(call step,awk -f $(scripts)/sweep/scale.awk factor=$* $(sources))
$(scales:%=lattices/%.csv): lattices/%.csv: load-scenarios.csv pv/%.csv
	$(call lattice,$(DAYS))

# $(call solve,CASE) follows $(TRAIN).
set_flag = $(if $(call is_pv,$1),,--set "$$$1_KEY"=$(call value_on,$1,$2) )
solve = $(call set_flag,X,$1)$(call set_flag,Y,$1)--threads 1 --seed $(SEED) "$$SYSTEM" $(sources) \
    | $(SHOW) --format csv
.SECONDEXPANSION:
$(cases:%=cases/%.csv): cases/%.csv: lattices/$$(call pv_scale,$$*).csv FORCE
	$(call launch,$(TRAIN) -q $(call solve,$*))
# The cases are quiet, so one is solved again aloud: its warnings, as of units, reach the report.
middle = $(call plain_name,$(word $(shell echo $$((($(words $1) + 1) / 2))),$1))
middle_case := $(call middle,$(X_VALUES))_$(call middle,$(Y_VALUES))
currency.txt: lattices/$(call pv_scale,$(middle_case)).csv
	$(call launch,$(TRAIN) $(call solve,$(middle_case)) | $(its_currency))

summary.csv: system.csv .steps/grid.txt $(cases:%=cases/%.csv)
	$(call step,$(stack) $(out)/cases/*.csv | \
	    $(call fill,sweep/summary.csv,$(axes) DAYS) cases=- $(wordlist 1,2,$(sources)))
sizing.csv: summary.csv
