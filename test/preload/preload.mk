# Built without a sanitizer, whose runtime would have to be loaded before it.

$(E2E_TESTS): | $(BUILD)/stepped_clock.so

$(BUILD)/stepped_clock.so: test/preload/stepped_clock.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(ALL_CPPFLAGS) $(filter-out $(SANITIZER_FLAGS),$(ALL_CFLAGS)) -shared -fPIC -o $@ $<
