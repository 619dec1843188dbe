# The checks beyond the plain tests.
.PHONY: sanitize fuzz replay soak

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# The particle kernel takes longest to compile. Of its eight copies the sanitizers guard four, which have 2, 4, 8 and
# 16 numbers in a vector, and the tools are held to the level of two of these. The others come from the plain build.
ifneq ($(filter avx512,$(LEVELS)),)
UNGUARDED = $(subst %,libcore/particles/push_kernel,obj/%.avx512.o single/%.avx512.o single/%.baseline.o wide/%.avx2.o)
endif

# The sanitizers slow the kernels some tenfold, so they leave out test-long. Shorter tests reach the same code.
sanitize: replay $(BUILD)/venv/test-tools $(UNGUARDED:%=$(BUILD)/%)
	@mkdir -p $(BUILD)/sanitized && ln -sfn ../venv $(BUILD)/sanitized/venv
	@SANITIZED=1 ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized NVCC=false CFLAGS='-O1 -g1 $(SANITIZERS)' \
		test

ifneq ($(SANITIZED),)
export EXPIC_VECTOR = $(if $(UNGUARDED),avx2)
$(UNGUARDED:%=$(BUILD)/%): $(BUILD)/%: $(BUILD)/../%
	@mkdir -p $(@D) && cp $< $@

# UBSan's checks of each pointer would treble the kernels' size and time, and ASan sees a bad access there anyway.
$(foreach level,$(LEVELS),$(BUILD)/%.$(level).o) $(BUILD)/emulated/%.o: override CFLAGS += \
	-fno-sanitize=null,alignment,pointer-overflow,object-size -fno-sanitize-address-use-after-scope
endif

soak: programs have-run have-test
	@tests/run.sh $(BUILD) $(wildcard tests/soak/*.bats)

FUZZ_SECONDS = 600
FUZZ_CC = clang
FUZZERS = $(basename $(notdir $(FUZZ_SOURCES)))

$(BUILD)/fuzz/%.o: %.c Makefile | have-build have-fuzz
	@mkdir -p $(@D)
	@echo "  FUZZ  $<"
	@$(FUZZ_CC) $(EXPIC_FLAGS) -O1 -g -Wno-pass-failed $(SANITIZERS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

# The kernels come from the plain library.
$(FUZZERS:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: $(BUILD)/fuzz/tests/fuzz/%.o $(SOURCES:%.c=$(BUILD)/fuzz/%.o) $(BUILD)/libexpic.a
	@$(FUZZ_CC) -fopenmp $(SANITIZERS) -fsanitize=fuzzer $(LDFLAGS) $^ $(LDLIBS) $(if $(filter options,$*),-Xlinker --wrap=exit) -o $@

fuzz: $(FUZZERS:%=fuzz-%)

fuzz-%: $(BUILD)/fuzz/% programs have-test
	@tests/fuzz/run.sh $< $(FUZZ_SECONDS)

replay: $(FUZZERS:%=$(BUILD)/fuzz/%) programs have-test
	@for name in $(FUZZERS); do tests/fuzz/run.sh $(BUILD)/fuzz/$$name 0 || exit; done
