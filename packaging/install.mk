PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/display2mqtt
UNITDIR ?= $(PREFIX)/lib/systemd/system
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions
# The programs look in /etc unless told otherwise, but a private prefix must not write there.
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX:/=)),,$(PREFIX))/etc

CONFIG = $(SYSCONFDIR)/display2mqtt/display2mqtt.ini
EXAMPLE_CONFIG := conf/display2mqtt.ini

# install_file MODE,FROM,TO and fill_in FROM,TO. The empty last line lets foreach join them.
define install_file
install -D -m $(1) $(2) '$(DESTDIR)$(3)'

endef
define fill_in
@sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@BINDIR@|$(BINDIR)|g' -e 's|@CONFIG@|$(CONFIG)|g' \
	-e 's|@DOCDIR@|$(DOCDIR)|g' $(1) | install -D -m 644 /dev/stdin '$(DESTDIR)$(2)'

endef

PROGRAMS := display2mqtt display2mqtt-sim
MAN_PAGES := man1/display2mqtt.1 man1/display2mqtt-sim.1 man5/display2mqtt.ini.5
BUILT_PAGES = $(addprefix $(BUILD)/man/,$(notdir $(MAN_PAGES)))
DOCUMENTS = $(wildcard README.md) $(shell find docs -type f)
EXAMPLES = $(patsubst conf/%,%,$(shell find conf -type f))

.PHONY: install uninstall test-install

install: all $(BUILT_PAGES)
	$(foreach name,$(PROGRAMS),$(call install_file,755,$(BUILD)/$(name),$(BINDIR)/$(name)))
	$(foreach page,$(MAN_PAGES),$(call fill_in,$(BUILD)/man/$(notdir $(page)),$(MANDIR)/$(page)))
	$(call fill_in,packaging/display2mqtt.service.in,$(UNITDIR)/display2mqtt.service)
	$(call install_file,644,packaging/completion.bash,$(COMPLETIONDIR)/display2mqtt)
	ln -sf display2mqtt '$(DESTDIR)$(COMPLETIONDIR)/display2mqtt-sim'
	$(foreach file,$(DOCUMENTS),$(call install_file,644,$(file),$(DOCDIR)/$(file)))
	$(foreach file,$(EXAMPLES),$(call install_file,644,conf/$(file),$(DOCDIR)/examples/$(file)))
	@# The manual's links to the examples go through this name.
	ln -sfn examples '$(DESTDIR)$(DOCDIR)/conf'
	test -e '$(DESTDIR)$(CONFIG)' || $(call install_file,640,$(EXAMPLE_CONFIG),$(CONFIG))

# A config that was edited stays.
uninstall:
	rm -f $(PROGRAMS:%='$(DESTDIR)$(BINDIR)/%') $(MAN_PAGES:%='$(DESTDIR)$(MANDIR)/%')
	rm -f '$(DESTDIR)$(UNITDIR)/display2mqtt.service' $(PROGRAMS:%='$(DESTDIR)$(COMPLETIONDIR)/%')
	@rm -f $(DOCUMENTS:%='$(DESTDIR)$(DOCDIR)/%') '$(DESTDIR)$(DOCDIR)/conf'
	@rm -f $(EXAMPLES:%='$(DESTDIR)$(DOCDIR)/examples/%')
	! cmp -s $(EXAMPLE_CONFIG) '$(DESTDIR)$(CONFIG)' || rm '$(DESTDIR)$(CONFIG)'
	@for folder in '$(DESTDIR)$(DOCDIR)' '$(DESTDIR)$(SYSCONFDIR)/display2mqtt'; do \
		test ! -d "$$folder" || find "$$folder" -type d -empty -delete; \
	done

$(BUILD)/man/%: packaging/man/% packaging/man/render.awk $(wildcard docs/*.md)
	@mkdir -p $(@D)
	@awk -f packaging/man/render.awk $< >$@

test-install:
	@packaging/install-deps build
	@$(MAKE) --silent $(PARALLEL) all $(BUILT_PAGES)
	@packaging/test-reference $(BUILD)
	+@packaging/test-install
