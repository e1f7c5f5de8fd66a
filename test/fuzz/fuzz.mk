# Each test/fuzz/NAME_fuzz.c is one libFuzzer target. FUZZ_TARGETS picks some of them by NAME.

FUZZ_SECONDS ?= 10
FUZZ_TARGETS ?= $(patsubst test/fuzz/%_fuzz.c,%,$(wildcard test/fuzz/*_fuzz.c))
FUZZ_SHARED := $(filter-out %_fuzz.c,$(wildcard test/fuzz/*.c))

.PHONY: fuzz fuzz-all

fuzz:
	@packaging/install-deps build fuzz
	@$(MAKE) --no-print-directory --output-sync --keep-going $(PARALLEL) BUILD=$(BUILD)/fuzz \
		CC=clang CFLAGS='-O1 -g' SANITIZE=fuzzer-no-link,address,undefined fuzz-all

fuzz-all: $(FUZZ_TARGETS:%=fuzz-run-%)

fuzz-run-%: $(BUILD)/%_fuzz
	@$(FIXED_ADDRESSES) test/fuzz/run $(FUZZ_SECONDS) $<

$(BUILD)/%_fuzz: $(BUILD)/obj/test/fuzz/%_fuzz.o $(call objects,$(FUZZ_SHARED)) $(BUILD)/libbridge.a
	@echo "LD $@"
	@$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(BRIDGE_LIBS)
