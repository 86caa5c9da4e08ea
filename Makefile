# Builds, tests and installs sunkeep; docs/installing.md lists the goals.
# CC, CFLAGS, CPPFLAGS, LDFLAGS, PREFIX and DESTDIR are yours to set.
VERSION := 2.0.0
BUILD ?= build
PREFIX ?= /usr/local
REFERENCE ?= ../shared
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# No fused multiply-add, so that results do not depend on the processor.
PROJECT_CFLAGS := -std=c11 -fopenmp -ffp-contract=off $(WARNINGS) $(if $(WERROR),-Werror)
PROJECT_CPPFLAGS := -D_GNU_SOURCE -DSUNKEEP_VERSION='"$(VERSION)"' -Ilib -I.
PROJECT_LIBS := -Wl,--as-needed -lglpk -lgsl -lgslcblas -lcsv -ljansson -lsqlite3 -lexpat -lz -lm
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROJECT_LIBS) $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(1)))
TOOLS := $(sort $(patsubst tools/%/main.c,%,$(wildcard tools/*/main.c)))
LIBRARY := $(BUILD)/libsunkeep.a
LIBRARY_SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c)
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*_test.c))
# What unit tests may call besides lib/: the tools' own code and the tests' helpers.
TEST_SUPPORT := $(filter-out %/main.c %_test.c,$(wildcard tools/*/*.c tests/unit/*.c))
# With `deps` among the goals, everything else waits for it, even under -j.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

.PHONY: all deps demo figure example-data test-programs test bench clean
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

all: $(TOOLS:%=$(BUILD)/bin/%)

deps:
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' .make/deps $(filter-out deps,$(MAKECMDGOALS))

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) $(PROJECT_CPPFLAGS) $(CPPFLAGS) $(PROJECT_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
$(BUILD)/libtestsupport.a: $(call objects,$(TEST_SUPPORT))
$(LIBRARY) $(BUILD)/libtestsupport.a:
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $$(call objects,$$(wildcard tools/$$*/*.c)) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libtestsupport.a $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/synthetic-year: $(BUILD)/obj/data/synthetic_year.o $(LIBRARY)
	$(LINK)

example-data: $(BUILD)/synthetic-year
	for file in pv.csv load.csv pv-next.csv load-next.csv; do \
	    $< $$file > data/$$file && $< village/$$file > data/village/$$file || exit; done
	for site in house business village; do $< $$site/site.csv > data/$$site/site.csv || exit; done

# A newcomer waits for this build, so it takes every core unless make was given its own -j.
demo: | $(filter deps all,$(MAKECMDGOALS))
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) all
	@$(MAKE) --no-print-directory -f pipelines/backtest.mk BUILD='$(BUILD)' OUT='$(BUILD)/demo' \
	    SITE=data/house/site.csv SYSTEM=data/house/system.ini

figure: all
	$(MAKE) -f pipelines/study.mk BUILD='$(BUILD)' OUT='$(BUILD)/figure' \
	    PV=data/pv.csv LOAD=data/load.csv SYSTEM=data/system.ini
	PIPELINES=pipelines OUT='$(BUILD)/figure' pipelines/charts/draw.sh dispatch dispatch \
	    '$(BUILD)/figure/dispatch.csv' 'policies = "sddp greedy"' gnuplot -d >docs/dispatch.svg

test-programs: $(UNIT_TESTS) $(BUILD)/synthetic-year

test: all test-programs
	BUILD='$(BUILD)' REFERENCE='$(REFERENCE)' tests/run $(TESTS)

bench: all
	BUILD='$(BUILD)' REFERENCE='$(REFERENCE)' tests/bench/run

clean:
	rm -rf '$(BUILD)'

include $(wildcard .make/*.mk) tests/fuzz/fuzz.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
