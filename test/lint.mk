# Every check is a target of its own, so `make -j lint` runs them side by side.

SOURCE_FOLDERS := $(wildcard .ci codecs conf docs packaging src test)
source_files = $(sort $(shell find $(SOURCE_FOLDERS) -type f -not -path '*/node_modules/*' $(1)))
# Files with this suffix, or whose first line names this interpreter.
scripts = $(sort $(call source_files,-name '*.$(1)') $(call source_files, \
	-exec awk '/^#!.*$(2)/ { print FILENAME } { nextfile }' {} +))

C_FILES = $(call source_files,-name '*.[ch]')
PYTHON_FILES = $(call scripts,py,python)
TYPED_PYTHON_FILES = $(filter-out test/%,$(PYTHON_FILES))

.PHONY: lint lint-tools lint-all lint-format lint-includes lint-shell lint-python lint-tidy \
	lint-gcc lint-clang lint-calls format

lint: lint-tools
	@$(MAKE) --no-print-directory --output-sync --keep-going $(PARALLEL) lint-all

lint-tools:
	@packaging/install-deps build lint

lint-all: lint-format lint-includes lint-shell lint-python lint-gcc lint-clang lint-calls \
	lint-tidy

format:
	@clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-includes:
	@awk -f test/includes.awk $(filter-out test/%,$(C_FILES))

lint-shell:
	@shellcheck --external-sources $(call scripts,sh,sh( |$$))

lint-python:
	@$(if $(PYTHON_FILES),flake8 $(PYTHON_FILES))
	@$(if $(TYPED_PYTHON_FILES),mypy --strict --scripts-are-modules \
		--cache-dir $(BUILD)/mypy $(TYPED_PYTHON_FILES))

lint-gcc lint-clang: lint-%:
	@$(MAKE) --silent BUILD=$(BUILD)/$* CC=$* WERROR=1 test-programs

lint-calls: lint-gcc
	@test/call-circles $(patsubst %.c,$(BUILD)/gcc/obj/%.o,$(BRIDGE_SOURCES) $(SIM_SOURCES))

lint-tidy:
	@$(MAKE) --silent $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# The stamp spares a second run the files that have not changed.
$(BUILD)/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(ALL_CPPFLAGS) $(TEST_CPPFLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- -std=c11 -fno-caret-diagnostics $(ALL_CPPFLAGS) $(TEST_CPPFLAGS)
	@touch $@

-include $(shell find $(BUILD)/tidy -name '*.d' 2>/dev/null)
