# The cost over a grid of sizes or other settings; see docs/studies.md.
#   make -f sweep.mk SITE=site.csv SYSTEM=system.ini X_KEY=bank.energy X_VALUES='5kWh 10kWh 15kWh'
# With PV and LOAD in place of SITE, a case is a few sampled days instead of a whole replay.
axes := X_KEY X_COST Y_KEY Y_COST
ifeq ($(value SITE),)
method := sampled
INPUTS := PV LOAD SYSTEM
TEXTS := $(axes)
DAY_TYPE ?= all
$(if $(value MAX_UNSERVED),$(error MAX_UNSERVED needs whole replays; give SITE instead of PV and LOAD))
else
method := replayed
INPUTS := SITE SYSTEM
TEXTS := $(axes) FROM TO MAX_UNSERVED
STEP ?=
endif
include $(subst $() ,\ ,$(MAKEFILE_LIST:sweep.mk=rules.mk))
ifdef STUDY_START

default_values = $(call ask_system,sweep/default-values.txt,KEY=$1)
override X_KEY := $(or $(X_KEY),$(call ask_system,sweep/first-size.txt))
override Y_KEY := $(or $(Y_KEY),pv)
override X_VALUES := $(or $(X_VALUES),$(call default_values,$(X_KEY)))
override Y_VALUES := $(or $(Y_VALUES),$(call default_values,$(Y_KEY)))
settings := X_KEY X_VALUES X_COST Y_KEY Y_VALUES Y_COST
problem := $(shell $(foreach name,$(settings) method MAX_UNSERVED,$(name)=$(call quoted,$(name))) \
    LC_ALL=C awk -f $(scripts)/sweep/check.awk)
$(if $(problem),$(error $(problem)))

# A case is named for its two values, as 500_1.5, so that a wider grid keeps the cases solved.
plain_name = $(subst /,~,$(subst :,@,$(subst $(comma),+,$(subst %,pc,$1))))
cases := $(foreach y,$(Y_VALUES),$(foreach x,$(X_VALUES),$(call plain_name,$x_$y)))
$(call remember,.steps/grid.txt,$(foreach y,$(Y_VALUES),$(foreach x,$(X_VALUES), \
    $(call plain_name,$x_$y) $x $y$(newline))))

# $(call value_on,AXIS,CASE), and $(call has_key,AXIS,KEY).
name_on = $(word $(if $(filter X,$1),1,2),$(subst _, ,$2))
value_on = $(firstword $(foreach value,$($1_VALUES), \
    $(if $(filter $(call plain_name,$(value)),$(name_on)),$(value))))
has_key = $(if $(call differs,$($1_KEY),$2),,yes)

# That file has the rules for the cases and for summary.csv.
include $(subst $(space),\ ,$(PIPELINES))/sweep/$(method).mk

sizing.csv: system.csv .steps/grid.txt
	$(call step,$(call fill,sweep/sizing.csv,$(axes)) $(sources))
sizing-map.svg sizing-row.svg: %.svg: sizing.csv currency.txt
	$(call draw,$*)

report.html summary.txt record.txt: system.csv .steps/grid.txt summary.csv sizing-map.svg \
    sizing-row.svg
summary.txt: record.txt currency.txt
	$(call step,$(page) --text $(sources))

endif
