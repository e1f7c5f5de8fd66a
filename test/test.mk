# Each test/unit/*_test.c and test/e2e/*_test.c is one Check program.

test_programs = $(patsubst %.c,$(BUILD)/%,$(wildcard test/$(1)/*_test.c))
UNIT_TESTS := $(call test_programs,unit)
E2E_TESTS := $(call test_programs,e2e)
TEST_LIBS = $(shell $(PKG_CONFIG) --libs check) $(BRIDGE_LIBS)
TEST_CPPFLAGS := -Itest -DBUILD_DIR='"$(BUILD)"'

# Older sanitizer runtimes crash at random on kernels that spread addresses widely.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)

# A sanitizer makes the suites work more and wait less, so fewer run at once.
SANITIZED_RUN = SUITE_JOBS=$${SUITE_JOBS:-$$((4 * $(JOBS)))} $(FIXED_ADDRESSES)

.PHONY: test test-unit test-e2e test-programs

test: SUITES = $(E2E_TESTS) $(UNIT_TESTS)
test-unit: SUITES = $(UNIT_TESTS)
test-e2e: SUITES = $(E2E_TESTS)

test test-unit test-e2e:
	@packaging/install-deps build test
	@$(MAKE) --silent $(PARALLEL) all $(SUITES)
	@$(if $(SANITIZE),$(SANITIZED_RUN)) test/run-suites $(SUITES)

test-programs: all $(UNIT_TESTS) $(E2E_TESTS)

$(BUILD)/obj/test/%.o: ALL_CPPFLAGS += $(TEST_CPPFLAGS)
$(BUILD)/libtest.a: $(call objects,$(wildcard test/support/*.c))

$(BUILD)/test/%_test: $(BUILD)/obj/test/%_test.o $(BUILD)/libtest.a $(BUILD)/libbridge.a \
		$(BUILD)/libsim.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ -Wl,--start-group $^ -Wl,--end-group $(TEST_LIBS)
