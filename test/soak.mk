SOAK_COMMANDS ?= 1000000

.PHONY: soak

soak:
	@packaging/install-deps build test
	@$(MAKE) --no-print-directory $(PARALLEL) $(BUILD)/test/unit/soak_test
	SOAK_COMMANDS=$(SOAK_COMMANDS) $(BUILD)/test/unit/soak_test
