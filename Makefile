VERSION := 0.3.0

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
JOBS ?= $(shell nproc)

# For a sub-make: use every core, unless the caller chose a number.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wno-format-truncation \
	-Wno-unknown-warning-option
LIBRARIES := libmosquitto libserialport libcjson inih libssl libcrypto

# SANITIZE=address,undefined or SANITIZE=thread; give each its own BUILD.
SANITIZER_FLAGS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all \
	-fno-omit-frame-pointer)

LIBRARY_CPPFLAGS := $(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null)

# 64-bit time keeps 32-bit systems right after 2038. No library's interface holds a time or an
# offset, so it is safe with libraries that were built without it.
ALL_CPPFLAGS = -I. -Isrc -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-DVERSION='"$(VERSION)"' $(LIBRARY_CPPFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread $(WARNINGS) $(if $(WERROR),-Werror) $(SANITIZER_FLAGS) $(CFLAGS)
BRIDGE_LIBS = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lm $(LDLIBS)
SIM_LIBS = $(shell $(PKG_CONFIG) --libs libssl libcrypto) $(LDLIBS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
sources_in = $(sort $(shell find $(1) -name '*.c'))

SIM_SOURCES := $(filter-out src/sim/main.c,$(call sources_in,src/sim))
BRIDGE_SOURCES := $(filter-out src/main.c src/sim/%,$(call sources_in,codecs src))

# probe tries the profiles in this order, so that those with a long command gap, whose chains take
# longest to search, do not come last. Any others follow.
FIRST_PROFILES := agneovo-va agneovo-qm agneovo-ifp agneovo-vw iiyama-basic iiyama-extended \
	iiyama-prolite nec samsung-mdc lg-signage philips-sicp pjlink sharp-pn
SHIPPED_FILES := $(patsubst %,codecs/profiles/%.ini,catalogue $(FIRST_PROFILES))
SHIPPED_FILES += $(filter-out $(SHIPPED_FILES),$(sort $(wildcard codecs/profiles/*.ini)))

.PHONY: all clean libraries
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/display2mqtt $(BUILD)/display2mqtt-sim

$(BUILD)/display2mqtt: $(call objects,src/main.c) $(BUILD)/libbridge.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(BRIDGE_LIBS)

$(BUILD)/display2mqtt-sim: $(call objects,src/sim/main.c $(wildcard src/base/*.c)) $(BUILD)/libsim.a
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(SIM_LIBS)

$(BUILD)/libbridge.a: $(call objects,$(BRIDGE_SOURCES) $(BUILD)/shipped.c)
$(BUILD)/libsim.a: $(call objects,$(SIM_SOURCES))

$(BUILD)/shipped.c: codecs/profiles/embed $(SHIPPED_FILES) codecs/profiles Makefile
	@mkdir -p $(@D)
	@sh $< $(SHIPPED_FILES) >$@

$(BUILD)/%.a:
	@rm -f $@
	@$(AR) qcs $@ $^

libraries:
	@for library in $(LIBRARIES); do \
		$(PKG_CONFIG) --exists $$library || { \
			echo "$(PKG_CONFIG) does not find $$library. Run: packaging/install-deps build" >&2; \
			exit 1; }; \
	done

$(BUILD)/obj/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

include $(wildcard test/*.mk test/*/*.mk packaging/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
