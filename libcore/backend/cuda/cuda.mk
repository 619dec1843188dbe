# The modules that pic-step loads for --device cuda, one for each precision. They are built if nvcc is there.
NVCC ?= nvcc
# Each version of nvcc has only some of them. The oldest name theirs only in their help.
NVCC_HAS := $(shell { $(NVCC) --list-gpu-arch || $(NVCC) --help; } 2>/dev/null | grep -o 'compute_[0-9]*' | cut -d_ -f2)
CUDA_ARCHS ?= $(or $(filter $(NVCC_HAS),70 75 80 90 100 120),$(error $(NVCC) names no GPU architecture from 70 to 120; give CUDA_ARCHS, or NVCC=false to build without CUDA))
CUDA_SOURCES := $(wildcard libcore/backend/cuda/*.cu)
PRECISIONS = double single
CUDA_MODULES := $(if $(shell $(NVCC) --version 2>/dev/null),$(PRECISIONS:%=$(BUILD)/lib/expic/cuda-%.so))

# A GPU that is newer than all of these compiles the last one's PTX as it starts.
CUDA_FLAGS = -std=c++17 -O3 -I. -Xcompiler -fPIC,-fvisibility=hidden -Xptxas -v $(CPPFLAGS) \
	$(foreach arch,$(CUDA_ARCHS),-gencode arch=compute_$(arch),code=sm_$(arch)) \
	-gencode arch=compute_$(lastword $(CUDA_ARCHS)),code=compute_$(lastword $(CUDA_ARCHS))

all: $(CUDA_MODULES)

# What ptxas says of each kernel is kept beside the object.
define cuda_rules
$$(BUILD)/cuda/$(1)/%.o: libcore/backend/cuda/%.cu libcore/backend/cuda/cuda.mk
	@mkdir -p $$(@D)
	@echo "  NVCC  $$< $(1)"
	@$$(NVCC) $$(CUDA_FLAGS) $(2) -MMD -MP -c $$< -o $$@ 2>$$@.log || { cat $$@.log >&2; exit 1; }

$$(BUILD)/lib/expic/cuda-$(1).so: $$(patsubst libcore/backend/cuda/%.cu,$$(BUILD)/cuda/$(1)/%.o,$$(filter-out %/sort.cu,$$(CUDA_SOURCES))) $$(BUILD)/cuda/double/sort.o
	@mkdir -p $$(@D)
	@echo "  LINK  $$@"
	@$$(NVCC) -shared -Wno-deprecated-gpu-targets -Xlinker --no-undefined $$^ -o $$@
endef
$(eval $(call cuda_rules,double))
$(eval $(call cuda_rules,single,-DEXPIC_SINGLE))
