# The rules that several studies share. rules.mk includes this file.

compared := $(subst $(comma), ,$(POLICIES))
$(if $(and $(filter sddp,$(compared)),$(filter-out sddp,$(filter $(BASELINE),$(compared)))),, \
    $(error POLICIES must list sddp and the BASELINE, which must be another policy))

# Whether the input that a variable names is a scenario table rather than a history.
is_table = $(filter scenario,$(shell cd "$$STUDY_START" && head -c 16 <$(call quoted,$1) | \
    tr -cd '[:alpha:]' | tr '[:upper:]' '[:lower:]'))
$(foreach name,$(INPUTS),$(if $(and $(strip $($(name)_FLAGS)),$(call is_table,$(name))), \
    $(error $(name) is a scenario table, and $(name)_FLAGS are for a history)))

# $(call tidy,INPUT,KIND): a history as time,mw at the study's step. A table is only copied.
tidy = $(call step,$(if $(call is_table,$1),cat,$(TIDY) --step $(STEP) --kind $2 \
    $($1_FLAGS)) "$$$1")

pv-history.csv:
	$(call tidy,PV,pv)
load-history.csv:
	$(call tidy,LOAD,load)

# The site table: SITE as it is, unless it needs another STEP, or else the histories side by side.
site.csv:
	$(call step,$(if $(filter SITE,$(INPUTS)),$(from_site),$(from_histories)))
joining = $(JOIN)$(if $(STEP), --step $(STEP))
from_site = $(if $(STEP),$(joining),cat) "$$SITE"
from_histories = $(joining) load="$$LOAD" $(LOAD_FLAGS) \
    $(if $(filter PV,$(INPUTS)),pv="$$PV" $(PV_FLAGS))

# The flags of site-replay for FROM and TO, which the study has among its TEXTS.
period = $(if $(FROM),--from "$$FROM") $(if $(TO),--to "$$TO")

# The inputs in `unsampled` are scenario tables, to be used as they are.
sampling = --samples $(SAMPLES) --step $(STEP) --seed $(SEED) $(sources)
pv-scenarios.csv: $(if $(filter PV,$(unsampled)),,pv-history.csv)
	$(call step,$(if $^,$(PVGEN) $(sampling),cat "$$PV"))
load-scenarios.csv: $(if $(filter LOAD,$(unsampled)),,load-history.csv)
	$(call step,$(if $^,$(LOADGEN) --day-type $(DAY_TYPE) $(sampling),cat "$$LOAD"))

# $(call lattice,DAYS), from the scenarios of load and then those of PV.
lattice = $(call step,$(LATTICE) --days $1 --nodes $(NODES) --seed $(SEED) --load $(sources))

# $(call train,FLAGS[,hold]): NAME.policy from a lattice, and with it the log NAME-training.csv.
train = $(call step,$(TRAIN) $(strip $1 --seed $(SEED)) --log $(also)/$(@:.policy=-training.csv) \
    "$$SYSTEM" $(sources),$2)
%-training.csv: %.policy ;

# $(call simulate,FLAGS), from a policy.
simulate = $(call step,$(SIM) $1 --seed $(SEED) $(sources))

# $(call summarize,FLAGS), from trajectories.
summarize = $(call step,$(SUMMARIZE) $(strip --baseline $(BASELINE) $1) $(sources))

# $(call fill,TEMPLATE[,TEXTS]) starts a command of study-report, which is given those variables.
fill = $(STUDY_REPORT) $(strip $(foreach name,$2,--set $(name)="$$$(name)") $(scripts)/$1)

# $(call draw,SCRIPT[,GNUPLOT ASSIGNMENTS]): the first prerequisite, drawn by charts/SCRIPT.gp.
draw = $(call step,$(scripts)/charts/draw.sh $(basename $@) $1 $(out)/$< $(call quote,$2) \
    $(GNUPLOT) --default-settings)

# Starts a command that joins CSV files, with a first column that names the file of each row.
stack = awk -f $(scripts)/common/stack.awk

system.csv:
	$(call step,$(SYSTEM_SHOW) -q --format csv "$$SYSTEM")

# $(call ask_system,TEMPLATE[,NAME=VALUE]): what a template makes of the system file, right now.
ask_system = $(shell cd "$$STUDY_START" && shown=$$($(SYSTEM_SHOW) -q --format csv -- \
    $(call quoted,SYSTEM)) && printf '%s\n' "$$shown" | $(STUDY_REPORT) \
    $(if $2,--set $(call quote,$2)) $(scripts)/$1 system=-)$(if $(filter 0,$(.SHELLSTATUS)),, \
    $(error SYSTEM cannot be read))

# Ends a pipe that shows a policy or a system as CSV.
its_currency = $(call fill,common/currency.txt) shown=-

# SDDP beside the baseline: one typical stretch, and how full the batteries are.
dispatch.csv levels.csv: trajectories.csv
	$(call step,$(call fill,charts/$@,BASELINE) $(sources))
dispatch-sddp.svg: dispatch.csv currency.txt
	$(call draw,dispatch,policies = "sddp")
dispatch-baseline.svg: dispatch.csv currency.txt
	$(call draw,dispatch,policies = "$(BASELINE)")
levels.svg: levels.csv currency.txt
	$(call draw,levels,baseline = "$(BASELINE)")

# A study gives these two the files that its page, report/STUDY.html, is made from.
record.txt: .steps/settings
	$(file >.steps/list,$(lineage))$(call step,$(scripts)/run/record.sh $(foreach name,$(COMMANDS), \
	    $(if $(checksum.$(name)),$(call quoted,$(name)))))
report.html: record.txt currency.txt
	$(call step,$(page) $(sources))
page = $(call fill,report/$(STUDY).html,TITLE) --settings $(out)/.steps/settings
