# Builds for a Raspberry Pi into $(BUILD)/ARCHITECTURE, and tests the result under qemu-user.

ARCHITECTURES := armhf arm64
TRIPLET_armhf := arm-linux-gnueabihf
TRIPLET_arm64 := aarch64-linux-gnu
QEMU_armhf := qemu-arm
QEMU_arm64 := qemu-aarch64

sysroot = $(abspath $(BUILD)/$*/sysroot)
sysroot_libs = $(sysroot)/usr/lib/$(TRIPLET_$*)
emulator = $(QEMU_$*) -L $(sysroot)
cross_make = PKG_CONFIG_SYSROOT_DIR=$(sysroot) PKG_CONFIG_LIBDIR=$(sysroot_libs)/pkgconfig \
	$(MAKE) --silent $(PARALLEL) BUILD=$(BUILD)/$* CC=$(TRIPLET_$*)-gcc AR=$(TRIPLET_$*)-ar \
	CPPFLAGS='-idirafter $(sysroot)/usr/include -idirafter $(sysroot)/usr/include/$(TRIPLET_$*)' \
	LDFLAGS='-L$(sysroot_libs) -Wl,-rpath-link,$(sysroot_libs):$(sysroot)/lib/$(TRIPLET_$*)'
cross_tests = $(UNIT_TESTS:$(BUILD)/%=$(BUILD)/$*/%)

.PHONY: cross cross-tools test-cross $(ARCHITECTURES:%=cross-%) $(ARCHITECTURES:%=test-%)

cross: $(ARCHITECTURES:%=cross-%)
test-cross: $(ARCHITECTURES:%=test-%)

$(ARCHITECTURES:%=cross-%): cross-%: $(BUILD)/%/sysroot.done
	+@$(cross_make) all

$(ARCHITECTURES:%=test-%): test-%: cross-%
	@packaging/install-deps demo
	+@$(cross_make) $(cross_tests)
	@SUITE_RUNNER='$(emulator)' SUITE_JOBS=$(JOBS) test/run-suites $(cross_tests)
	@mkdir -p $(BUILD)/$*/emulated
	@for name in $(PROGRAMS); do \
		printf '#!/bin/sh\nexec $(emulator) %s "$$@"\n' $(abspath $(BUILD)/$*)/$$name | \
			install /dev/stdin $(BUILD)/$*/emulated/$$name; \
	done
	@packaging/demo $(BUILD)/$*/emulated </dev/null

cross-tools:
	@packaging/install-deps cross

$(BUILD)/%/sysroot.done: packaging/sysroot | cross-tools
	@packaging/sysroot $* $(sysroot) check libcjson-dev libinih-dev libmosquitto-dev \
		libserialport-dev libssl-dev libgcc-s1
	@touch $@
