# The Home Assistant add-on, and the test of both container images.

ADDON = $(BUILD)/addon/display2mqtt

.PHONY: addon test-images

# The Supervisor builds an add-on from its folder alone, so the folder holds the source.
addon:
	@rm -rf $(ADDON)
	@mkdir -p $(ADDON)
	@cp -R --parents LICENSE Makefile codecs src packaging/install-deps $(ADDON)
	@cp -R $(addprefix packaging/addon/,DOCS.md options.jq start translations) $(ADDON)
	@sed 's/@VERSION@/$(VERSION)/' packaging/addon/config.yaml >$(ADDON)/config.yaml
	@sed '1,/^$$/d' packaging/container/Containerfile | \
		cat - packaging/addon/Containerfile.tail >$(ADDON)/Dockerfile
	@echo "Copy the folder $(ADDON) into /addons on Home Assistant"

test-images: addon
	@packaging/install-deps build images
	@$(MAKE) --silent $(PARALLEL) $(BUILD)/display2mqtt-sim
	@BUILD_DIR=$(BUILD) test/images/run $(ADDON)
