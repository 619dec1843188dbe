# What the tests of the cylindrical geometry share.
load "${BASH_SOURCE[0]%/*}/long-runs"

# A conducting pipe with a radius of 4 um, which is periodic along z.
pipe() { mkgrid --r 0:4um --dr 0.2um --z 0:3.2um --dz 0.2um --boundary r=conductor,z=periodic "$@"; }

# mode_energy FILE M: in J, from the prefixed figure of pic-info.
mode_energy() {
    pic-info "$1" | awk -v m="$2" '$1 == "m" && $3 == m {
        print $5 * 1000^-($6 == "J" ? 0 : $6 ~ /^µ/ ? 2 : index("m npfa", substr($6, 1, 1))); found = 1 } END { exit !found }'
}

# The greatest distance of the numbers on standard input from an expected one, as a fraction of it.
worst_deviation() {
    awk -v expected="$(calc "$1")" '{ worst = ($1 / expected - 1)^2 > worst ? ($1 / expected - 1)^2 : worst } END { if (NR) print sqrt(worst) }'
}

# noise_energy STEPS WINDOW MODES [OPTION]...: that of random fields after each 1000 steps, with a PML on every side.
noise_energy() {
    mkgrid --r 0:2um --dr 0.25um --z 0:2um --dz 0.1um --layer 8 --modes "$3" -o noise.nc
    python "import netCDF4
with netCDF4.Dataset('noise.nc', 'r+') as state:
    state.set_auto_scale(False)
    for name in ('Er', 'Et', 'Ez', 'Br', 'Bt', 'Bz'):
        state[name][1:8, :, 8:28] = numpy.random.default_rng(ord(name[0]) * ord(name[1])).normal(size=state[name][1:8, :, 8:28].shape)"
    pic-step --window="$2" --steps "$1" --every-steps 1000 "${@:4}" noise.nc | centroid | column energy
}

# ringing_error FIELD M ROOT CELLS ORDER: the relative error of the frequency of Ez or Bz = Jm(ROOT·r/R)·cos(mθ).
ringing_error() {
    local radius=r harmonic=$(($2 ? 2 * $2 - 1 : 0)) phase
    [[ $1 == Ez ]] || radius=r_half
    mkgrid --r 0:10um --nr "$4" --z 0:40um --nz 4 --modes $(($2 + 1)) --boundary r=conductor,z=periodic |
        mkbanded --order "r=$5,z=2" -o start.nc
    edit start.nc "*shape[\$$radius,\$z]=gsl_sf_bessel_Jn($2,$3*$radius/10e-6); $1(:,$harmonic,:)=shape"
    # After two and a quarter periods, what is left of the start is the error of the phase.
    phase=$(calc "4.5 * pi")
    pic-step --propagator taylor:12 --dt "$(calc "$phase * 10 / $3 / 200")um" --steps 200 start.nc -o end.nc
    paste <(values start.nc $radius) <(values start.nc "$1(:,$harmonic,0)") <(values end.nc "$1(:,$harmonic,0)") |
        awk -v phase="$phase" '{ left += $1 * $2 * $3; all += $1 * $2^2 } END { print sqrt(left^2) / all / phase }'
}

# converges FIELD M ROOT. The tests have the fifth roots: of Jm for Ez, and of its derivative for Bz.
converges() {
    local order
    for order in 4 6; do
        above "$(calc "log($(ringing_error "$@" 16 $order) / $(ringing_error "$@" 32 $order)) / log(2)")" "$order - 0.4"
    done
    below "$(ringing_error "$@" 32 8)" 1e-5
}

# noise_settles STEPS [OPTION]...: without a window, the static field of its charges stays, once it has settled into the layers.
noise_settles() {
    noise_energy "$1" 0 4 "${@:2}" >energy.txt
    near "$(tail -n 1 energy.txt)" "$(sed -n "$(($1 / 10000 + 3))p" energy.txt)" 0.01
}

# grazing_error DIMENSIONS [PIC-STEP OPTION]...: sends a beam that diverges at 20 mrad through the grid on standard input
# for five Rayleigh lengths. Prints the worst error of its amplitude, over the peak that paraxial theory gives it there.
# The beam is endless, so that one wavelength along z holds it.
grazing_error() {
    mkbanded --order z=8 | loadlaser --a0 1 --waist 12.8um --length 1mm 2>/dev/null |
        pic-step --until "$(calc "5 * pi * 12.8^2 / 0.8")um" "${@:2}" -o end.nc
    for z in 0 0.2um; do # a quarter of a wave apart
        pic-slice --table --keep Ex --at "$( (($1 == 2)) || echo y=0,)z=$z" end.nc | columns x Ex >$z.txt
    done
    paste 0.txt 0.2um.txt | awk -v peak="$(calc "field * 26^(-($1 - 1) / 4)")" '
        { error = (sqrt($2^2 + $4^2) / peak - exp(-($1 / 12.8e-6)^2 / 26))^2; worst = error > worst ? error : worst }
        END { if (NR > 20) print sqrt(worst) }'
}
