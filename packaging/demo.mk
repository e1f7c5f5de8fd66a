.PHONY: demo demo-page

demo:
	@packaging/install-deps build demo
	@$(MAKE) --no-print-directory -s $(PARALLEL) all >/dev/null
	@packaging/demo $(BUILD)

demo-page:
	@packaging/install-deps build demo page
	@$(MAKE) --no-print-directory -s $(PARALLEL) all >/dev/null
	@$(MAKE) --no-print-directory -s $(BUILD)/node-red/installed
	@packaging/demo-page $(BUILD) $(NODE_RED)
