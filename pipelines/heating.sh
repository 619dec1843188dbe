#!/usr/bin/env bash
# Numerical heating: what the energy of a thermal plasma is multiplied by in 1000/ωp, for cells of 1, 10 and 100
# Debye lengths. The plasma is at the critical density, so that c/ωp is 1 um and a cell is a tenth of it.
set -euo pipefail
export OMP_NUM_THREADS=1

heating() {
    local temperature=$1
    shift
    mkgrid --wavelength 6.283185307179586um --z 0:12.8um --nz 128 --boundary periodic |
        mkbanded "$@" |
        loadplasma --density 1nc --temperature "$temperature" --ppc 16 --random |
        poisson |
        pic-step --courant 0.5 --until 1000um --every 1000um 2>/dev/null |
        pic-stats |
        awk '/^[0-9]/ { total = $3 + $4; if (!first) first = total } END { printf "\t%.4g", total / first }'
}

printf 'shape\tfilter\tcompensate\tdebye_1\tdebye_10\tdebye_100\n'
for shape in 1 2 3 4; do
    for filter in none binomial lowpass-a; do
        for compensate in off on; do
            printf '%s\t%s\t%s' $shape $filter $compensate
            for temperature in 5110eV 51.1eV 0.511eV; do
                heating $temperature --shape $shape --filter $filter --compensate $compensate
            done
            echo
        done
    done
done
