# What all studies share; see docs/studies.md. A study sets INPUTS (the variables that name its
# input files), TEXTS (those that hold other text of the user's) and its own defaults, includes
# this file, and then has a make rule for each of its files.
#
# Make cannot name a file whose path holds a space or a quote. So the make that the user started
# only starts a second one inside OUT, where every target has a plain name and STUDY_START is set.
# The user's paths and texts reach the commands through the environment, as "$$NAME".

ifeq ($(filter grouped-target,$(.FEATURES)),)
$(error the studies need GNU make 4.3 or later)
endif

space := $() $()
comma := ,
quote = '$(subst ','\'',$1)'
differs = $(subst x$1,,x$2)$(subst x$2,,x$1)

STUDY := $(basename $(notdir $(lastword $(filter-out %rules.mk,$(filter %.mk,$(MAKEFILE_LIST))))))
PIPELINES := $(shell list=$(call quote,$(MAKEFILE_LIST)); \
    CDPATH= cd -- "$$(dirname -- "$${list%%$(STUDY).mk *}x")" && pwd -P)

OUT ?= $(STUDY)
SEED ?= 1
STEP ?= 1h
SAMPLES ?= 1000
DAY_TYPE ?= weekday
DAYS ?= 4
NODES ?= 10
PATHS ?= 1000
POLICIES ?= sddp,greedy,foresight
BASELINE ?= greedy

TIDY ?= series-tidy
PVGEN ?= pvgen
LOADGEN ?= loadgen
LATTICE ?= netload-lattice
TRAIN ?= sddp-train
SIM ?= policy-sim
SUMMARIZE ?= summarize
SHOW ?= policy-show
JOIN ?= series-join
REPLAY ?= site-replay
LIFECYCLE ?= lifecycle-cost
GNUPLOT ?= gnuplot
SYSTEM_SHOW ?= system-show
STUDY_REPORT ?= study-report
COMMANDS := TIDY PVGEN LOADGEN LATTICE TRAIN SIM SUMMARIZE SHOW JOIN REPLAY GNUPLOT \
    LIFECYCLE SYSTEM_SHOW STUDY_REPORT

# These are the user's text, in which a $ means nothing to make.
TEXTS += TITLE BASELINE DAY_TYPE DAYS
$(foreach name,$(INPUTS) $(INPUTS:=_FLAGS) $(TEXTS) OUT REFERENCE, \
    $(if $(filter command environment,$(origin $(name))), \
        $(eval override $(name) := $$(value $(name)))))

export $(INPUTS) INPUTS OUT PIPELINES STUDY
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all
.PHONY: all FORCE

ifndef STUDY_START

.PHONY: $(MAKECMDGOALS)
$(filter-out all,$(MAKECMDGOALS)): all ; @:
all:
	+@"$$PIPELINES"/run/start.sh $(MAKE) $(foreach goal,$(MAKECMDGOALS),$(call quote,$(goal)))

else

export $(TEXTS)

# For commands: the study's folder, the rule's prerequisites in it, and the pipelines' folder. A
# command that writes a file besides its standard output puts it in $(also).
out := "$$OUT"
sources = $(addprefix $(out)/,$(filter-out FORCE,$^))
scripts := "$$PIPELINES"
also := "$$ALSO"

# $(call step,COMMAND[,hold]) is the recipe of every rule: the target is what COMMAND prints. Make
# always comes to the recipe, which is empty unless the target is stale; see also run/step.sh. A
# rule with a variable of its own, or with a second expansion, must name FORCE itself.
.EXTRA_PREREQS := FORCE
step = $(note_lineage)$(call run_if_stale,$1 $(hash) $(call checksums,$1),$2,$3)
run_if_stale = $(if $(call is_stale,$1),$(eval remade += $@)@$(announce) \
    $(scripts)/run/step.sh $@ $(call quote,$1) $(call quote,$3) $2)
announce = $(if $(call has_flag,s),,echo making $@;)
has_flag = $(findstring $1,$(firstword -$(MAKEFLAGS)))
hash := \#
remade :=

# A step under LAUNCH. Where it runs does not change its result, so that is no part of its command.
launch = $(call step,$1,,$(LAUNCH))

# A target is stale if its command and checksums are not those in .steps/, if one of its files is
# lost, or if a prerequisite is newer. Under -n and -q make takes every prerequisite for newer.
is_stale = $(or $(call differs,$1,$(file <.steps/$@)),$(call has_flag,B), \
    $(call lost,$@ $(patsubst $(also)/%,%,$(filter $(also)/%,$1))),$(filter $(remade),$^), \
    $(call newer,$(filter-out FORCE,$?)))
newer = $(if $1,$(shell for file in $1; do [ ! $$file -nt $@ ] || echo yes; done))
lost = $(filter-out $(wildcard $1),$1)

# The checksums of the inputs, texts, programs and scripts that a command names, each worked out
# once. $(eval) sees only the names of these variables, never their values.
checksums = $(strip \
    $(foreach name,$(INPUTS) $(TEXTS),$(if $(findstring "$$$(name)",$1),$(call checksum,$(name), \
        $(if $(filter $(name),$(INPUTS)),input,text) $(call quoted,$(name))))) \
    $(foreach name,$(COMMANDS),$(if $(findstring $(space)$($(name))$(space), $1 ), \
        $(call checksum,$(name),command $(call quoted,$(name))))) \
    $(if $(findstring $(scripts),$1),$(call checksum,scripts,scripts)))
checksum = $(or $(checksum.$1), \
    $(eval checksum.$1 := $$(shell $$(scripts)/run/checksum.sh $$2))$(checksum.$1))
quoted = $(call quote,$($1))

# The record lists a target's lineage: the steps that led to it, in order.
note_lineage = $(eval lineage.$@ := $$(lineage) $@)
lineage = $(foreach source,$^,$(lineage.$(source)))

# $(call remember,FILE,TEXT): FILE holds TEXT, and is as old as its last change.
remember = $(if $(call differs,$(strip $2),$(strip $(file <$1))),$(file >$1,$2))

# $(call record_settings,VARIABLES): their values go into the record, and to the report.
record_settings = $(call remember,.steps/settings,$(call lines,$(INPUTS) SEED $1))
lines = $(subst $(newline)$(space),$(newline),$(foreach name,$1,$(name)=$($(name))$(newline)))
define newline


endef

all: report.html summary.txt

include $(subst $(space),\ ,$(PIPELINES))/stages.mk

endif
