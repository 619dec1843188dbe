# Installing and packaging.
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*expic_version\[\] = "\(.*\)";/\1/p' tools/cli/help.c)
SHARE = $(DESTDIR)$(PREFIX)/share

.PHONY: install uninstall dist deb
install: all
	install -d '$(DESTDIR)$(PREFIX)/bin' '$(SHARE)/man/man1' '$(SHARE)/man/man7' '$(SHARE)/doc/expic/examples' \
		'$(SHARE)/bash-completion/completions'
	install $(PROGRAMS) '$(DESTDIR)$(PREFIX)/bin'
	for module in $(MPI_MODULE) $(CUDA_MODULES); do [ ! -e $$module ] || install -D -m 644 -t '$(DESTDIR)$(PREFIX)/lib/expic' $$module || exit; done
	install -m 644 $(filter %.1,$(PAGES)) '$(SHARE)/man/man1'
	install -m 644 $(filter %.7,$(PAGES)) '$(SHARE)/man/man7'
	install examples/* '$(SHARE)/doc/expic/examples'
	for tool in $(TOOLS); do install -m 644 tools/setup/completion.bash '$(SHARE)/bash-completion/completions/'$$tool || exit; done

uninstall:
	for tool in $(TOOLS); do rm -f '$(DESTDIR)$(PREFIX)/bin/'$$tool '$(SHARE)/bash-completion/completions/'$$tool || exit; done
	for page in $(PAGES:$(BUILD)/%=%); do rm -f '$(SHARE)/'$$page || exit; done
	rm -rf '$(SHARE)/doc/expic' '$(DESTDIR)$(PREFIX)/lib/expic'

# It needs no git, so a tarball can make another.
dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/expic-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --transform 's,^,expic-$(VERSION)/,' \
		Makefile README.md .ci .clang-format .clang-tidy examples formats libcore man pipelines tests tools

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/expic PREFIX=/usr
	tools/setup/deb.sh $(BUILD)/deb $(VERSION)
