# all (default)  the programs in build/bin and the manual pages in build/man
# setup          install the missing Debian or Ubuntu packages
# demo           run a 2D wakefield accelerator, and draw it in build/demo
# test, lint     the tests; the format and static checks
# bench          speed and memory; BASELINE=program times another code's kernel beside ours
# manual         rewrite the OPTIONS sections in man/ from the tools' option tables
# split-table    fit the coefficients of the split propagators afresh

BUILD ?= build
CFLAGS ?= -O3 -g
PRECISION ?= double

MAKEFLAGS += --no-builtin-rules
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc)
endif
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all programs setup have-build have-run have-test have-lint demo test lint bench manual split-table clean

# Nothing may reorder sums or drop NaNs: restarts are exact, and a run that blows up must be noticed.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes
EXPIC_FLAGS = -std=c11 -D_GNU_SOURCE -I. -fopenmp -fno-math-errno -fno-trapping-math $(WARNINGS) \
	$(if $(filter single,$(PRECISION)),-DEXPIC_SINGLE) $(CPPFLAGS)
LDLIBS = -Wl,--as-needed -lnetcdf -lfftw3 -lmuparser -llapacke -lm

# Kernels are compiled once for each vector level.
LEVELS := baseline $(if $(filter x86_64,$(shell $(CC) -dumpmachine 2>/dev/null | cut -d- -f1)),avx2 avx512)
FLAGS_avx2 = -mavx2 -mfma
FLAGS_avx512 = -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512

KERNELS := $(wildcard libcore/*/*_kernel.c)
SOURCES := $(filter-out $(KERNELS),$(wildcard libcore/*/*.c formats/*.c tools/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o) $(foreach level,$(LEVELS),$(KERNELS:%.c=$(BUILD)/obj/%.$(level).o))
TOOLS := $(basename $(notdir $(wildcard tools/*.c)))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
PAGES := $(TOOLS:%=$(BUILD)/man/man1/%.1) $(patsubst man/%.md,$(BUILD)/man/man7/%.7,$(wildcard man/expic*.md))
UNIT_SOURCES := $(wildcard tests/*/*.c tests/*/*/*.c)
UNIT_TESTS := $(UNIT_SOURCES:%.c=$(BUILD)/%)
PRODUCT_C := $(SOURCES) $(KERNELS) $(wildcard tools/*.c pipelines/*.c)

export PATH := $(abspath $(BUILD))/bin:$(PATH)

all: programs $(PAGES)

programs: $(PROGRAMS)

setup:
	@tools/setup/packages.sh install

# With `setup` on the command line, everything else waits for it.
have-build have-run have-test have-lint: have-%: | $(filter setup,$(MAKECMDGOALS))
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' tools/setup/packages.sh check $*

$(BUILD)/obj/%.o: %.c Makefile | have-build
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(CC) $(EXPIC_FLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

define kernel_rule
$$(BUILD)/obj/%.$(1).o: %.c Makefile | have-build
	@mkdir -p $$(@D)
	@echo "  CC    $$< ($(1))"
	@$$(CC) $$(EXPIC_FLAGS) $$(CFLAGS) $$(FLAGS_$(1)) -ffp-contract=fast -DKERNEL_LEVEL=$(1) -MMD -MP -c $$< -o $$@
endef
$(foreach level,$(LEVELS),$(eval $(call kernel_rule,$(level))))

$(BUILD)/libexpic.a: $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

define link
@mkdir -p $(@D)
@echo "  LINK  $@"
@$(CC) -fopenmp $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) $(1) -o $@
endef

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(BUILD)/libexpic.a
	$(link)

$(UNIT_SOURCES:%.c=$(BUILD)/obj/%.o): | have-test
$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libexpic.a
	$(call link,-lcmocka)

$(BUILD)/fma-peak: $(BUILD)/obj/pipelines/fma-peak.o $(LEVELS:%=$(BUILD)/obj/pipelines/fma_kernel.%.o) $(BUILD)/libexpic.a
	$(link)

$(BUILD)/fit-split: $(BUILD)/obj/pipelines/fit-split.o
	$(link)

split-table: $(BUILD)/fit-split
	$< >$(BUILD)/split_table.h && cp $(BUILD)/split_table.h libcore/maxwell/

define man_page
@mkdir -p $(@D)
@man/page.sh $< $(1) >$@
endef

$(BUILD)/man/man1/%.1: man/%.md man/page.sh | have-build
	$(call man_page,1)

$(BUILD)/man/man7/%.7: man/%.md man/page.sh | have-build
	$(call man_page,7)

manual: programs
	@for tool in $(TOOLS); do man/options.sh $$tool >$(BUILD)/page.md && cp $(BUILD)/page.md man/$$tool.md || exit; done

demo: all have-run
	@examples/wakefield-2d.sh $(BUILD)/demo

test: all $(UNIT_TESTS) have-run have-test
	@tests/run.sh $(BUILD) $(UNIT_TESTS)

bench: programs $(BUILD)/fma-peak
	@pipelines/bench.sh $(BUILD)/fma-peak $(BASELINE)

ALL_C = $(PRODUCT_C) $(UNIT_SOURCES)
HEADERS = $(wildcard libcore/*/*.h formats/*.h tools/*/*.h tests/*.h pipelines/*.h)
SCRIPTS = .ci/run $(wildcard */*.sh tools/*/*.sh tests/*.bash tests/*/*.bats)

lint: $(ALL_C:%=$(BUILD)/lint/%) have-lint
	@clang-format --dry-run --Werror $(ALL_C) $(HEADERS)
	@shellcheck --external-sources $(SCRIPTS)
	@echo "  WARN  all sources, in double and single precision"
	@$(CC) $(EXPIC_FLAGS) -Werror -fsyntax-only $(PRODUCT_C)
	@$(CC) $(EXPIC_FLAGS) -Werror -fsyntax-only -DEXPIC_SINGLE $(PRODUCT_C)

$(BUILD)/lint/%: % $(HEADERS) .clang-tidy | have-lint have-build have-test
	@echo "  TIDY  $<"
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(EXPIC_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
