# The shipped flows, configs and discovery against the real bridge. ECOSYSTEM_TESTS picks some:
# make test-ecosystem ECOSYSTEM_TESTS=node_red_test

.PHONY: test-ecosystem

test-ecosystem:
	@packaging/install-deps build test ecosystem
	@$(MAKE) $(PARALLEL) all $(BUILD)/node-red/installed $(BUILD)/pjlink/installed \
		$(BUILD)/aedes/installed
	@BUILD_DIR=$(BUILD) NODE_RED=$(NODE_RED) AEDES=$(BUILD)/aedes/node_modules/aedes/aedes.js \
		/usr/bin/python3 -B test/ecosystem/run.py $(ECOSYSTEM_TESTS)

$(BUILD)/pjlink/installed:
	$(call npm_install,pjlink@0.2.8)

$(BUILD)/aedes/installed:
	$(call npm_install,aedes@1.2)
