# What the tests of the boosted frame share. Their expected values are those of theory, or of a run without a boost.
load "${BASH_SOURCE[0]%/*}/../helpers"

column_box() { mkgrid --z -20um:0 --dz lambda/10 "$@"; }
half_plane() { mkgrid --x 0:14um --dx 1um --boundary x=mirror:absorb --layer 8 --z -16um:0 --dz "lambda/${CELLS:-8}" "$@"; }
short_pulse() { loadlaser --length 2um --center "${PULSE_AT:--7um}" "$@"; }
# shellcheck disable=SC2120 # the tests pass options
thin_plasma() { loadplasma --density 0.008nc --ramp 0:0,20um:1 "$@"; }
witness() { loadbeam --energy 100MeV --sigma-z 0.3um --center "${WITNESS_AT:--13um}" --count 300 "$@"; }

# A pulse, its wake and a bunch in that.
small_wake() {
    half_plane "$@" | short_pulse --a0 1 --waist 6um --polarization y | thin_plasma |
        witness --charge 1e-7C/m --sigma-r 1um --emittance 1um | poisson
}

# both GAMMA OPTION...: runs start.nc to plain.nc, and with the boost to boosted.nc.
both() {
    pic-step "${@:2}" start.nc -o plain.nc
    pic-step --boost "$@" start.nc -o boosted.nc
}

# distance NAME [OPTION]...: between those two in L2. Without a boost the plasma ends on the box, so the ends are left out.
distance() {
    local range
    range=$(pic-slice --table --keep "$1" plain.nc | column z | sort -g | sed -n '1p;$p' | xargs printf 'z > %s + 0.5*um && z < %s - 0.5*um')${ONLY:+ && $ONLY}
    paste <(pic-slice --table --keep "$1" --where "$range" "${@:2}" boosted.nc | column "$1") \
        <(pic-slice --table --keep "$1" --where "$range" "${@:2}" plain.nc | column "$1") | l2_error
}

# of_beam FILE COLUMN
of_beam() { pic-stats --of beam "$1" | last "$2"; }
gain() { calc "$(of_beam "$1" mean_energy) - $(of_beam start.nc mean_energy)"; }

gauss_error_of() { pic-info "$1" | sed -n "s/.*Gauss's law holds to //p"; }

# stays_quiet GAMMA STEPS WINDOW [LOADPLASMA OPTION]...: the noise of a warm plasma, and Gauss's law, over so many of the run's own steps.
stays_quiet() {
    local travel
    mkgrid --x 0:32um --dx 4um --boundary x=periodic --layer 8 --z -4um:0 --dz lambda/8 |
        loadplasma --density 0.0001nc --temperature 100eV --random --ppc 4 "${@:4}" -o start.nc
    travel=$(calc "$2 * 0.025e-6 / (1 - $3 * sqrt(1 - 1 / $1^2))")
    pic-step --boost "$1" --dt 0.025um --window="$3" --until "${travel}m" --every "$(calc "$travel / 40")m" --keep centroid \
        --checkpoint end.nc start.nc | centroid | column energy >energies
    above "$(pic-info end.nc | sed -n 's/.*; step \([0-9]*\);.*/\1/p')" "$2 - 1"
    above "$(sed -n 11p energies)" 0
    below "$(awk 'NR > 10 && NR <= 20 { early += $1 } NR > 30 && NR <= 40 { late += $1 } END { print late / early }' energies)" 2
    below "$(gauss_error_of end.nc)" 1e-11
}

# enters GAMMA COMPONENT...: the first frame has those of start.nc.
enters() {
    pic-step --window --boost "$1" --steps 0 start.nc -o first.nc
    for component in "${@:2}"; do
        below "$(apart first.nc start.nc "$component")" 2e-3
    done
}
