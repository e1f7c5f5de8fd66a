# The tables of models, in docs/models and the README, come from the profiles.

.PHONY: docs docs-check

docs: $(BUILD)/display2mqtt
	@packaging/install-deps test
	@test/model-tables write $<

docs-check: $(BUILD)/display2mqtt
	@test/model-tables check $<

# After lint-tools, which installs what the build needs.
lint-all: docs-check
