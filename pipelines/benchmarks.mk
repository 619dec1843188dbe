# The benchmarks of expic-accuracy(7). Each is a folder here:
#   run.sh     one simulation, which leaves small tables; the name of the run holds its parameters
#   judge.sh   results.tsv from all the runs, and the checks against theory, the paper or another code
#   figure.gp  the picture
SIZE ?= default
RESULTS ?= $(BUILD)/benchmarks/$(SIZE)
$(if $(filter-out tiny default paper,$(SIZE)),$(error SIZE is tiny, default or paper, not '$(SIZE)'))

# The longest come first, so that the cores end together.
BENCHMARKS = injection boost handover stage wakefield fbpic linear-wake cylinder harmonics bunch copropagation group-velocity vacuum smilei

# The runs at each size, as the shell expands them. Without a list of its own, SIZE=paper takes the default one.
injection_tiny = ionisation_8_24_500_2_4
injection_default = {self,ramp}_{16_32_{125_3_4,250_3_6,500_3_8},8_32_500_3_8,8_16_500_{4_8,3_8,2_8,2_2}} \
	ionisation_{16_32_{250,500}_2_4,8_24_500_{3,2}_4,8_16_500_2_4}
boost_tiny = 2d_{1,3}
boost_default = 2d_{1,3,10} {3d,cylinder}_{1,3}
handover_tiny = 2d
handover_default = cylinder
stage_tiny = 20
stage_default = 10 20
wakefield_tiny = default_6
wakefield_default = paper_{20,12} default_{12,8}
wakefield_paper = {paper,default}_33 {paper,super,default}_20
fbpic_tiny = default_6
fbpic_default = {default,paper,cylinder}_8
linear-wake_tiny = {default,cylinder}_8
linear-wake_default = paper_16 {super,paper,shape1,default,cylinder}_8
linear-wake_paper = {super,paper,shape1,default}_{16,8} cylinder_8
cylinder_tiny = pulse_cylinder
cylinder_default = {pulse,bunch}_{3d,cylinder}
harmonics_tiny = 2d_default_32 1d_default_256
harmonics_default = 2d_paper_{512,256,128,64} 2d_default_{256,128} 2d_super_{128,64} 1d_{paper,default}_256 \
	1d_default_{512,576,640,704}
bunch_tiny = paper_24_lowpass-a_{0.25,0.5} paper_4_none_0.5
bunch_default = paper_24_lowpass-a_{0.25,0.5,1} paper_{4,12}_none_0.5 paper_{18,30,24e3}_lowpass-a_0.5 \
	paper_24_{binomial,lowpass-c}_0.5 default_24_lowpass-a_0.5
copropagation_tiny = {paper,super,default}_5
copropagation_default = paper_20 {paper,super,default}_{10,5,4} boris2_4
group-velocity_tiny = {paper,default}_8
group-velocity_default = {paper,shape2,super,default}_{16,8,5,4} order20_{5,4}
vacuum_tiny = taylor-8_30_5_{1,0.5} taylor-12_24_5_1
vacuum_default = taylor-{8,9,12}_30_{10,8,6,5,4}_1 taylor-4_30_{10,8,6,5,4}_0.5 \
	taylor-4_30_10_0.25 taylor-12_{8,12,18,24,32,36,24e2,24e3}_{5,4}_1 taylor-12_{8,12,18}_10_1 \
	{taylor-8,split-6}_24_{8,6,5,4}_0.5
smilei_tiny = default_8
smilei_default = {paper,default}_{16,12,8,6}

runs_of = $(shell bash -c 'echo $(or $($(1)_$(SIZE)),$($(1)_default))')

# Small runs go side by side on a thread each; large ones go in turn on all cores.
ifeq ($(SIZE),paper)
.NOTPARALLEL:
else
$(RESULTS)/%: export OMP_NUM_THREADS = 1
endif

define benchmark_rules
$$(RESULTS)/$(1)/runs/%: pipelines/$(1)/run.sh pipelines/common.sh pipelines/tables.sh $$(PROGRAMS)
	@SIZE=$$(SIZE) pipelines/benchmark.sh run $(1) $$@

$$(RESULTS)/$(1)/verdict.tsv: $$(addprefix $$(RESULTS)/$(1)/runs/,$(2)) $$(wildcard pipelines/$(1)/*) \
		pipelines/checks.sh pipelines/style.gp pipelines/benchmarks.mk | have-run
	@SIZE=$$(SIZE) pipelines/benchmark.sh judge $(1) $$(@D) $(2)

benchmark-$(1): $$(RESULTS)/$(1)/verdict.tsv
	@pipelines/benchmark.sh summarise $$<
endef
$(foreach name,$(BENCHMARKS),$(eval $(call benchmark_rules,$(name),$(call runs_of,$(name)))))

.PHONY: benchmarks $(BENCHMARKS:%=benchmark-%) benchmark-figures fbpic-curve
benchmarks: $(BENCHMARKS:%=$(RESULTS)/%/verdict.tsv)
	@pipelines/benchmark.sh summarise $^

benchmark-figures: benchmarks
	@mkdir -p man/figures
	@for name in $(BENCHMARKS); do cp $(RESULTS)/$$name/figure.png man/figures/$$name.png || exit; done

fbpic-curve: $(BUILD)/venv/ready
	$(BUILD)/venv/bin/pip install --quiet fbpic pyfftw
	$(BUILD)/venv/bin/python pipelines/fbpic/reference.py >$(BUILD)/fbpic.tsv
	mv $(BUILD)/fbpic.tsv pipelines/fbpic/reference.tsv
