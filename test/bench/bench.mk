# test/bench/*.c is the benchmark; each file in test/bench/bare is a baseline program.
# ROWS picks some of the rows by name.

BARE_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard test/bench/bare/*.c))
BENCH := $(BUILD)/test/bench/bench

.PHONY: bench

bench:
	@packaging/install-deps build bench
	@$(MAKE) --silent $(PARALLEL) all $(BENCH) $(BARE_PROGRAMS)
	@$(BENCH) $(ROWS)

test-programs: $(BENCH) $(BARE_PROGRAMS)

$(BENCH): $(call objects,$(wildcard test/bench/*.c)) $(BUILD)/libtest.a $(BUILD)/libsim.a \
		$(BUILD)/libbridge.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(TEST_LIBS)

# A baseline loads no library but libmosquitto.
$(BUILD)/test/bench/bare/%: $(call objects,test/bench/bare/%.c $(wildcard test/bench/bare_*.c) \
		src/base/clock.c)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs libmosquitto) $(LDLIBS)
