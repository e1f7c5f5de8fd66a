.PHONY: demo

demo:
	@packaging/install-deps build demo
	@$(MAKE) --no-print-directory -s $(PARALLEL) all >/dev/null
	@packaging/demo $(BUILD)
