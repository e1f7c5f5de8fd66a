SOAK_COMMANDS ?= 1000000
SOAK_BROKER_SEEDS ?= 2000
PLAN_SOAK_SEEDS ?= 2000

.PHONY: soak soak-broker

# A seed mostly waits, so batches of them run side by side.
soak-broker:
	@packaging/install-deps build test
	@$(MAKE) --no-print-directory $(PARALLEL) all $(BUILD)/test/e2e/broker_soak_test
	seq 0 100 $$(($(SOAK_BROKER_SEEDS) - 1)) | xargs -P $$((4 * $(JOBS))) -I FIRST \
		env SOAK_SEED=FIRST SOAK_SEEDS=100 $(BUILD)/test/e2e/broker_soak_test

soak: soak-broker
	@packaging/install-deps build test
	@$(MAKE) --no-print-directory $(PARALLEL) $(BUILD)/test/unit/soak_test \
		$(BUILD)/test/unit/plan_soak_test
	SOAK_COMMANDS=$(SOAK_COMMANDS) $(BUILD)/test/unit/soak_test
	PLAN_SOAK_SEEDS=$(PLAN_SOAK_SEEDS) $(BUILD)/test/unit/plan_soak_test
