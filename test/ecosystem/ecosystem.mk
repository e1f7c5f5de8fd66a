# The shipped flows, configs and discovery against the real bridge. ECOSYSTEM_TESTS picks some:
# make test-ecosystem ECOSYSTEM_TESTS=node_red_test

# Node-RED 5 needs a newer Node.js than Debian 12 has.
NODE_RED_VERSION := 4.1
NODE_RED := $(BUILD)/node-red-$(NODE_RED_VERSION)

.PHONY: test-ecosystem

test-ecosystem:
	@packaging/install-deps build test ecosystem
	@$(MAKE) $(PARALLEL) all $(NODE_RED)/installed
	@BUILD_DIR=$(BUILD) NODE_RED=$(NODE_RED)/node_modules/node-red/red.js \
		/usr/bin/python3 -B test/ecosystem/run.py $(ECOSYSTEM_TESTS)

$(NODE_RED)/installed:
	@echo "Installing Node-RED $(NODE_RED_VERSION) with npm into $(@D)"
	@mkdir -p $(@D)
	@npm install --prefix $(@D) --no-package-lock --ignore-scripts --no-audit --no-fund \
		--loglevel=error node-red@$(NODE_RED_VERSION)
	@touch $@
