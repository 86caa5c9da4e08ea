# make lint: layout and static analysis. Under -j the files are analysed side by side.
C_SOURCES := $(LIBRARY_SOURCES) $(wildcard tools/*/*.c data/*.c)
C_TESTS := $(wildcard tests/*/*.c)
C_HEADERS := $(wildcard lib/*/*.h lib/*/*/*.h tools/*/*.h tests/*/*.h)
TIDY_RUNS := $(addprefix tidy/,$(C_SOURCES) $(C_TESTS))
LINT_RUNS := lint-wings lint-format lint-cppcheck lint-shell lint-python $(TIDY_RUNS)

.PHONY: lint compile_commands.json $(LINT_RUNS)
lint: $(LINT_RUNS)
$(LINT_RUNS): | $(AFTER_DEPS)

lint-wings:
	@.make/wings

lint-format:
	@clang-format --dry-run --Werror $(C_SOURCES) $(C_TESTS) $(C_HEADERS)

$(TIDY_RUNS): tidy/%:
	@clang-tidy --quiet $* -- -std=c11 -fno-caret-diagnostics $(PROJECT_CPPFLAGS) $(CPPFLAGS)

lint-cppcheck:
	@cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability \
	    --inline-suppr --std=c11 $(PROJECT_CPPFLAGS) $(C_SOURCES)

# A shell script is known by its ending or by its first line.
lint-shell:
	@find .ci .make data docs pipelines tests tools -type f \
	    \( -name '*.bats' -o -name '*.bash' -o -name '*.sh' -o -perm -u+x \
	       -exec awk '{ exit !/^#!.*sh$$/ }' {} \; \) -exec shellcheck -x -P SCRIPTDIR {} +

lint-python:
	@flake8 pipelines tests

# For clangd and other editors' tools.
compile_commands.json: | $(AFTER_DEPS)
	bear --output $@ -- $(MAKE) --always-make BUILD='$(BUILD)/for-editors' all test-programs
