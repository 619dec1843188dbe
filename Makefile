# all (default)  the programs in build/bin and the manual pages in build/man
# setup          install the missing Debian or Ubuntu packages
# install        into PREFIX (/usr/local), under DESTDIR; uninstall removes it
# dist, deb      a tarball of the source, or a Debian package, in build
# demo           run a 2D wakefield accelerator, and draw it in build/demo
# test           the tests, except those that take some seconds each; test-long runs those
# lint           the format and static checks
# sanitize       the tests and the fuzzers' seeds under ASan and UBSan; replay runs the seeds alone
# fuzz, soak     fuzz each parser for FUZZ_SECONDS (600); very long runs and very large arrays
# test-gpu       the tests of --device cuda on a real GPU, and bench-gpu its speed
# benchmarks     the benchmarks of accuracy, or benchmark-NAME for one; SIZE=tiny, default or paper
# bench          speed and memory; PEER=path/to/smilei times that beside ours, and PARTS='wake steps' picks some
# manual         rewrite the OPTIONS sections in man/ from the tools' option tables
# split-table    fit the coefficients of the split propagators afresh

BUILD = build
CFLAGS ?= -O3 -g
OBJCOPY ?= objcopy

MAKEFLAGS += --no-builtin-rules
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc)
endif
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all programs setup have-build have-run have-test have-lint have-fuzz demo test test-long lint bench manual split-table clean

# Nothing may reorder sums or drop NaNs: restarts are exact, and a run that blows up must be noticed.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes
# These are looked up late, because `setup` may yet install HDF5, and then only once.
once = $(eval $(1) := $$(2))$(2)
hdf5 = $(shell pkg-config $(1) hdf5-serial 2>/dev/null || pkg-config $(1) hdf5 2>/dev/null)
HDF5_CFLAGS = $(call once,HDF5_CFLAGS,$(patsubst -I%,-isystem %,$(call hdf5,--cflags-only-I)))
HDF5_LIBS = $(call once,HDF5_LIBS,$(or $(call hdf5,--libs),-lhdf5))
EXPIC_FLAGS = -std=c11 -D_GNU_SOURCE -I. -fopenmp -fno-math-errno -fno-trapping-math $(WARNINGS) $(CPPFLAGS) $(HDF5_CFLAGS)
LDLIBS = -Wl,--as-needed -lnetcdf $(HDF5_LIBS) -lfftw3 -lmuparser -llapacke -ldl -lm

# Kernels are compiled once for each vector level. `setup` may yet install the compiler, which is then the native one.
LEVELS := baseline $(if $(filter x86_64,$(shell { $(CC) -dumpmachine 2>/dev/null || uname -m; } | cut -d- -f1)),avx2 avx512)
# gcc would else keep loaded vectors from one tap to the next, and run out of registers. The compiler is asked late.
GCC_FLAGS = -fno-predictive-commoning --param=vect-epilogues-nomask=0 -fno-var-tracking
KERNEL_FLAGS = -ffp-contract=fast $(shell $(CC) -Werror $(GCC_FLAGS) -E -x c /dev/null >/dev/null 2>&1 && echo $(GCC_FLAGS))
FLAGS_avx2 = -mavx2 -mfma
FLAGS_avx512 = -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512

# The files of some folders, at any depth, that match a pattern.
files_in = $(sort $(shell find $(1) -name '$(2)'))

KERNELS := $(wildcard libcore/*/*_kernel.c)
MPI_SOURCES := $(wildcard libcore/parallel/mpi/*.c)
SOURCES := $(filter-out $(KERNELS) $(MPI_SOURCES),$(call files_in,libcore formats,*.c) $(wildcard tools/*/*.c))
objects_in = $(2:%.c=$(BUILD)/$(1)/%.o) $(foreach level,$(LEVELS),$(KERNELS:%.c=$(BUILD)/$(1)/%.$(level).o))
OBJECTS := $(call objects_in,obj,$(SOURCES))
SINGLE_OBJECTS := $(call objects_in,single,$(filter libcore/% formats/% tools/step/% tools/cli/advice.c,$(SOURCES)))
TOOLS := $(basename $(notdir $(wildcard tools/*.c)))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
PAGES := $(TOOLS:%=$(BUILD)/man/man1/%.1) $(patsubst man/%.md,$(BUILD)/man/man7/%.7,$(wildcard man/expic*.md))
FUZZ_SOURCES := $(wildcard tests/fuzz/*.c)
BATS_FILES = $(filter-out tests/soak/%,$(call files_in,tests,*.bats))
UNIT_SOURCES := $(filter-out $(FUZZ_SOURCES),$(call files_in,tests,*.c))
KERNEL_TESTS := $(addprefix tests/libcore/,banded/product maxwell/curl particles/patch particles/push)
UNIT_TESTS := $(UNIT_SOURCES:%.c=$(BUILD)/%) $(KERNEL_TESTS:%=$(BUILD)/%-single)
WIDE_TESTS := $(if $(filter avx512,$(LEVELS)),$(KERNEL_TESTS:%=$(BUILD)/%-wide) $(KERNEL_TESTS:%=$(BUILD)/%-wide-single))
PRODUCT_C := $(SOURCES) $(KERNELS) $(MPI_SOURCES) $(wildcard tools/*.c pipelines/*.c pipelines/*/*.c)

export PATH := $(abspath $(BUILD))/bin:$(PATH)

all: programs $(PAGES)

programs: $(PROGRAMS)

setup:
	@tools/setup/packages.sh install

# With `setup` on the command line, everything else waits for it.
have-build have-run have-test have-lint have-fuzz: have-%: | $(filter setup,$(MAKECMDGOALS))
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS) $(HDF5_CFLAGS)' tools/setup/packages.sh check $*

# $(1) is the folder, $(2) the level of a kernel, and $(3) more flags.
define compile_rule
$$(BUILD)/$(1)/%$(2:%=.%).o: %.c Makefile | have-build
	@mkdir -p $$(@D)
	@echo "  CC    $$< $(strip $(filter single,$(1)) $(2))"
	@$$(CC) $$(EXPIC_FLAGS) $$(CFLAGS) $(3) $(if $(2),$$(FLAGS_$(2)) $$(KERNEL_FLAGS) -DKERNEL_LEVEL=$(2)) -MMD -MP -c $$< -o $$@
endef
compile_rules = $(eval $(call compile_rule,$(1),,$(2))) $(foreach level,$(LEVELS),$(eval $(call compile_rule,$(1),$(level),$(2))))
$(call compile_rules,obj)
$(call compile_rules,single,-DEXPIC_SINGLE)

$(BUILD)/libexpic.a: $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

# pic-step holds the library twice. Of the copy in single precision, only the entry point keeps its name.
$(BUILD)/single.o: $(SINGLE_OBJECTS)
	@$(CC) -r -nostdlib $^ -o $@
	@$(OBJCOPY) --keep-global-symbol=run_in_single $@

$(BUILD)/bin/pic-step: $(BUILD)/single.o

define link
@mkdir -p $(@D)
@echo "  LINK  $@"
@$(CC) -fopenmp $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(LDLIBS) $(1) -o $@
endef

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(BUILD)/libexpic.a
	$(link)

$(UNIT_SOURCES:%.c=$(BUILD)/obj/%.o) $(KERNEL_TESTS:%=$(BUILD)/single/%.o): | have-test
$(BUILD)/tests/%-single: $(BUILD)/single/tests/%.o $(filter $(BUILD)/single/libcore/%,$(SINGLE_OBJECTS))
	$(call link,-lcmocka)

# So that the 64-byte vectors of the AVX-512 kernels are tested on processors that lack it, these programs have
# them at the level avx2. Optimising them fully would take long, and show no more.
WIDE_FLAGS = -O1 -DEXPIC_WIDE_VECTORS -Wno-psabi
$(eval $(call compile_rule,wide,avx2,$(WIDE_FLAGS)))
$(eval $(call compile_rule,wide-single,avx2,$(WIDE_FLAGS) -DEXPIC_SINGLE))
with_wide_kernels = $(KERNELS:%.c=$(BUILD)/$(1)/%.avx2.o) $(filter-out %.avx2.o,$(filter $(BUILD)/$(2)/libcore/%,$(3)))

$(BUILD)/tests/%-wide: $(BUILD)/obj/tests/%.o $(call with_wide_kernels,wide,obj,$(OBJECTS))
	$(call link,-lcmocka)

$(BUILD)/tests/%-wide-single: $(BUILD)/single/tests/%.o $(call with_wide_kernels,wide-single,single,$(SINGLE_OBJECTS))
	$(call link,-lcmocka)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libexpic.a
	$(call link,-lcmocka)

$(BUILD)/fma-peak: $(BUILD)/obj/pipelines/speed/fma-peak.o $(LEVELS:%=$(BUILD)/obj/pipelines/speed/fma_kernel.%.o) $(BUILD)/libexpic.a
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

demo: programs have-run
	@examples/wakefield-2d.sh $(BUILD)/demo

test test-long: all $(BUILD)/venv/test-tools have-run have-test

test: $(UNIT_TESTS) $(WIDE_TESTS)
	@TAGS='!long' tests/run.sh $(BUILD) $(BATS_FILES) $(UNIT_TESTS) $(WIDE_TESTS)

# The two share a log, so with both on the command line this one waits.
test-long: | $(filter test,$(MAKECMDGOALS))
	@TAGS=long tests/run.sh $(BUILD) $(shell grep -l 'bats .*_tags=long' $(BATS_FILES))

bench: programs $(BUILD)/fma-peak
	@pipelines/speed/bench.sh $(BUILD)/fma-peak $(PARTS)

include pipelines/benchmarks.mk
include libcore/parallel/mpi/mpi.mk
include libcore/backend/cuda/cuda.mk
include tests/checks.mk
include tests/libcore/backend/emulator.mk
include tools/setup/install.mk

CUDA_FILES = $(CUDA_SOURCES) $(EMULATOR_SOURCES)
CUDA_HEADERS = $(wildcard libcore/backend/cuda/*.cuh tests/libcore/backend/emulator/*.h tests/libcore/backend/emulator/*/*/*.cuh)
ALL_C = $(PRODUCT_C) $(UNIT_SOURCES) $(FUZZ_SOURCES)
HEADERS := $(filter-out $(CUDA_HEADERS),$(call files_in,libcore formats tools tests pipelines,*.h))
SCRIPTS = .ci/run $(foreach pattern,*.sh *.bash *.bats,$(call files_in,examples man pipelines tests tools,$(pattern)))

PYTHON_SOURCES = $(wildcard pipelines/*/*.py examples/*.py)

# Only the tests and checks need Python. The second set waits for the first, because pip takes no lock.
$(BUILD)/venv/test-tools: | have-test
	@python3 -m venv $(@D)
	@$(@D)/bin/pip install --quiet 'lasy==0.7.*' 'openPMD-validator==1.1.*' 'openPMD-viewer==1.11.*' h5py && touch $@

$(BUILD)/venv/ready: | $(BUILD)/venv/test-tools
	@$(@D)/bin/pip install --quiet --no-compile 'ruff==0.17.*' 'mypy==2.5.*' && touch $@

# The slowest checks come first, so that all cores end together.
.PHONY: lint-shell lint-python lint-layout lint-warnings
lint: lint-shell $(CUDA_FILES:%=$(BUILD)/lint/%) lint-python lint-warnings $(ALL_C:%=$(BUILD)/lint/%) lint-layout

lint-shell: have-lint
	@shellcheck --external-sources $(SCRIPTS)

lint-python: $(BUILD)/venv/ready
	@$(BUILD)/venv/bin/ruff check --quiet --no-cache --line-length 120 $(PYTHON_SOURCES) $(call files_in,tests,*.py)
	@for folder in $(sort $(dir $(PYTHON_SOURCES))); do $(BUILD)/venv/bin/mypy --strict --ignore-missing-imports \
		--allow-subclassing-any --no-warn-return-any --no-error-summary --cache-dir $(BUILD)/mypy $$folder || exit; done

lint-layout: have-lint
	@clang-format --dry-run --Werror $(ALL_C) $(HEADERS) $(CUDA_FILES) $(CUDA_HEADERS)
	@tests/includes.sh $(filter libcore/% formats/% tools/%,$(ALL_C) $(HEADERS) $(CUDA_FILES) $(CUDA_HEADERS))

lint-warnings: have-build have-test
	@echo "  WARN  all sources, in double and single precision"
	@$(CC) $(EXPIC_FLAGS) $(MPI_CFLAGS) -Werror -fsyntax-only $(PRODUCT_C)
	@$(CC) $(EXPIC_FLAGS) $(MPI_CFLAGS) -Werror -fsyntax-only -DEXPIC_SINGLE $(PRODUCT_C)
	@for precision in -U -D; do $(CXX) $(EMULATOR_FLAGS) $${precision}EXPIC_SINGLE -Werror -fsyntax-only -x c++ $(CUDA_FILES) || exit; done

# The states that the static analyser may explore in a function. This is clang's default, and its shallow mode has 75000.
ANALYSER_NODES ?= 225000
ANALYSER_FLAGS = -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)

# The CUDA sources are checked as the emulator sees them.
TIDY = clang-tidy --quiet $< -- $(EXPIC_FLAGS) $(MPI_CFLAGS)
$(CUDA_FILES:%=$(BUILD)/lint/%): TIDY = clang-tidy --quiet --header-filter=libcore/backend/cuda $< -- -x c++ $(EMULATOR_FLAGS)

$(BUILD)/lint/%: % $(HEADERS) $(CUDA_HEADERS) .clang-tidy | have-lint have-build have-test
	@echo "  TIDY  $<"
	@mkdir -p $(@D)
	@$(TIDY) $(ANALYSER_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj $(BUILD)/single $(BUILD)/wide $(BUILD)/wide-single $(BUILD)/fuzz $(BUILD)/cuda $(BUILD)/emulated -name '*.d' 2>/dev/null)
