.PHONY: deb test-package

deb:
	@packaging/install-deps build package
	@packaging/build-deb $(VERSION) $(BUILD)

test-package:
	@packaging/install-deps build package
	@env -u MAKEFLAGS -u BUILD packaging/test-package
