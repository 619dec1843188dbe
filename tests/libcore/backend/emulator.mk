# pic-step with the CUDA sources built for the host, in a prefix of its own, and the checks on a real GPU.
.PHONY: test-gpu bench-gpu

EMULATOR_SOURCES := $(wildcard tests/libcore/backend/emulator/*.cpp)
EMULATOR_FLAGS = -std=c++17 -I. -Itests/libcore/backend/emulator -Wall -Wextra -Wshadow -Wno-unknown-pragmas $(CPPFLAGS)
EMULATED = $(BUILD)/emulated/bin/pic-step $(PRECISIONS:%=$(BUILD)/emulated/lib/expic/cuda-%.so)

define emulator_rules
$$(BUILD)/emulated/$(1)/%.o: % tests/libcore/backend/emulator.mk | have-test
	@mkdir -p $$(@D)
	@echo "  CXX   $$< $(1)"
	@$$(CXX) $$(EMULATOR_FLAGS) $$(CFLAGS) -O2 -fPIC -fvisibility=hidden $(2) -MMD -MP -x c++ -c $$< -o $$@

$$(BUILD)/emulated/lib/expic/cuda-$(1).so: $$(CUDA_SOURCES:%=$$(BUILD)/emulated/$(1)/%.o) $$(EMULATOR_SOURCES:%=$$(BUILD)/emulated/double/%.o)
	@mkdir -p $$(@D)
	@$$(CXX) $$(CFLAGS) -shared $$(LDFLAGS) $$^ -o $$@
endef
$(eval $(call emulator_rules,double))
$(eval $(call emulator_rules,single,-DEXPIC_SINGLE))

$(BUILD)/emulated/bin/pic-step: $(BUILD)/bin/pic-step
	@mkdir -p $(@D) $(BUILD)/emulated/lib/expic
	@cp $< $@ && ln -sf ../../../lib/expic/mpi.so $(BUILD)/emulated/lib/expic/

test test-long: $(EMULATED)

# Runs a command if pic-step finds a GPU, and else says why not.
on_gpu = @if reason=$$(mkgrid --z 0:1um --nz 4 | pic-step --device cuda --steps 0 2>&1 >/dev/null); then $(1); \
	else echo "$@: skipped: $$reason"; fi

test-gpu: all have-test
	$(call on_gpu,REAL_GPU=1 tests/run.sh $(BUILD) tests/libcore/backend/match.bats)

bench-gpu: all $(BUILD)/fma-peak
	$(call on_gpu,pipelines/speed/bench.sh $(BUILD)/fma-peak gpu)
