# Each test/unit/*_test.c and test/e2e/*_test.c is one Check program.

test_programs = $(patsubst %.c,$(BUILD)/%,$(wildcard test/$(1)/*_test.c))
UNIT_TESTS := $(call test_programs,unit)
E2E_TESTS := $(call test_programs,e2e)
TEST_LIBS = $(shell $(PKG_CONFIG) --libs check) $(BRIDGE_LIBS)
JOBS ?= $(shell nproc)

.PHONY: test test-programs

test:
	@packaging/install-deps build test
	@$(MAKE) --no-print-directory -j$(JOBS) test-programs
	@test/run-suites $(E2E_TESTS) $(UNIT_TESTS)

test-programs: all $(UNIT_TESTS) $(E2E_TESTS)

$(BUILD)/obj/test/%.o: ALL_CPPFLAGS += -Itest -DBUILD_DIR='"$(BUILD)"'
$(BUILD)/libtest.a: $(call objects,$(wildcard test/support/*.c))

$(BUILD)/test/%_test: $(BUILD)/obj/test/%_test.o $(BUILD)/libtest.a $(BUILD)/libbridge.a \
		$(BUILD)/libsim.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ -Wl,--start-group $^ -Wl,--end-group $(TEST_LIBS)
