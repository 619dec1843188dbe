#!/usr/bin/make -f
# The strength of a 1D wake against a0. Usage: make -j -f scan.mk [A0='0.1 0.2'], in the folder for the results
A0 = 0.1 0.2 0.5 1 2

SHELL = bash
.SHELLFLAGS = -o pipefail -c
.DELETE_ON_ERROR:
export OMP_NUM_THREADS = 1

scan.png: scan.tsv
	pic-plot $< -o $@

scan.tsv: $(A0:%=wake-%.tsv)
	printf 'a0\tEz [V/m]\n' >$@
	for a0 in $(A0); do \
		awk -v a0=$$a0 '/^[0-9]/ && $$4 > peak { peak = $$4 } END { print a0 "\t" peak }' wake-$$a0.tsv || exit; \
	done >>$@

wake-%.tsv:
	mkgrid --z -40um:0 --dz lambda/16 | \
		loadlaser --a0 $* --length 3um --center -10um | \
		loadplasma --density 0.004nc --ramp 0:0,2um:1 | \
		pic-step --window --until 50um | \
		pic-slice --table --keep Ez -o $@
