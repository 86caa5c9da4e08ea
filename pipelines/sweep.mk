# The yearly cost over a grid of sizes or other settings; see docs/studies.md.
#   make -j4 -f sweep.mk PV=pv.csv LOAD=load.csv SYSTEM=system.ini OUT=sweep \
#       X_KEY=bank.energy X_VALUES='500 1000 2000' X_COST=30000
INPUTS := PV LOAD SYSTEM
axes := X_KEY X_COST Y_KEY Y_COST
TEXTS := $(axes)
DAY_TYPE ?= all
include $(subst $() ,\ ,$(MAKEFILE_LIST:sweep.mk=rules.mk))
ifdef STUDY_START

# $(call from_system,TEMPLATE,KEY): what a template in sweep/ makes of the system file.
from_system = $(shell cd "$$STUDY_START" && shown=$$($(SYSTEM_SHOW) -q --format csv -- \
    $(call quoted,SYSTEM)) && printf '%s\n' "$$shown" | $(STUDY_REPORT) --set $(call quote,KEY=$2) \
    $(scripts)/sweep/$1 system=-)$(if $(filter 0,$(.SHELLSTATUS)),,$(error SYSTEM cannot be read))

override X_KEY := $(or $(X_KEY),$(call from_system,first-size.txt))
override Y_KEY := $(or $(Y_KEY),pv)
override X_VALUES := $(or $(X_VALUES),$(call from_system,default-values.txt,$(X_KEY)))
override Y_VALUES := $(or $(Y_VALUES),$(call from_system,default-values.txt,$(Y_KEY)))
settings := X_KEY X_VALUES X_COST Y_KEY Y_VALUES Y_COST
problem := $(shell $(foreach name,$(settings),$(name)=$(call quoted,$(name))) LC_ALL=C \
    awk -f $(scripts)/sweep/check.awk)
$(if $(problem),$(error $(problem)))
$(call record_settings,STEP SAMPLES DAY_TYPE DAYS NODES $(settings))

# A case is named for its two values, as 500_1.5, so that a wider grid keeps the cases solved.
plain_name = $(subst /,~,$(subst :,@,$(subst $(comma),+,$(subst %,pc,$1))))
cases := $(foreach y,$(Y_VALUES),$(foreach x,$(X_VALUES),$(call plain_name,$x_$y)))
$(call remember,.steps/grid.txt,$(foreach y,$(Y_VALUES),$(foreach x,$(X_VALUES), \
    $(call plain_name,$x_$y) $x $y$(newline))))

# $(call value_on,AXIS,CASE), and the factor on the PV output in a case.
name_on = $(word $(if $(filter X,$1),1,2),$(subst _, ,$2))
value_on = $(firstword $(foreach value,$($1_VALUES), \
    $(if $(filter $(call plain_name,$(value)),$(name_on)),$(value))))
is_pv = $(if $(call differs,$($1_KEY),pv),,yes)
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
sizing.csv: system.csv .steps/grid.txt summary.csv
	$(call step,$(call fill,sweep/sizing.csv,$(axes)) $(sources))
sizing-map.svg sizing-row.svg: %.svg: sizing.csv currency.txt
	$(call draw,$*)

report.html summary.txt record.txt: system.csv .steps/grid.txt summary.csv sizing-map.svg \
    sizing-row.svg
summary.txt: record.txt currency.txt
	$(call step,$(page) --text $(sources))

endif
