# Programs from npm, each set in a folder of its own under BUILD.

# The recipe of a stamp FOLDER/installed: $(call npm_install,PACKAGE...)
define npm_install
@echo "Installing with npm into $(@D): $(1)"
@mkdir -p $(@D)
@npm install --prefix $(@D) --no-package-lock --ignore-scripts --no-audit --no-fund \
	--loglevel=error $(1)
@touch $@
endef

NODE_RED = $(BUILD)/node-red/node_modules/node-red/red.js

# Node-RED 5 needs a newer Node.js than Debian 12 has.
$(BUILD)/node-red/installed:
	$(call npm_install,node-red@4.1 @flowfuse/node-red-dashboard@1.31)
