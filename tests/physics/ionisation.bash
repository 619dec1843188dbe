# What the tests of ionisation share.
load "${BASH_SOURCE[0]%/*}/../helpers"

# NIST's binding energies in eV, with the l of each level.
declare -gA LEVELS=([H]='13.598:0' [N]='14.534:1 29.601:1 47.445:1 77.474:0 97.890:0 552.067:0 667.046:0'
    [Ar]='15.760:1 27.630:1 40.735:1 59.58:1 74.84:1 91.29:1 124.41:0 143.457:0 422.6:1')

# rate_equations ELEMENT FIELD DURATION: the share of each charge after so many s, in a field that is a formula of t in V/m.
rate_equations() {
    python "
import math, sys
from numpy import cos, exp, pi
t = (numpy.arange(4000) + 0.5) * $3 / 4000
field = numpy.maximum(abs($2 + 0 * t), 1) / 5.14220675e11
levels = [level.split(':') for level in sys.argv[1].split()]
decay = []
for charge, (energy, l) in enumerate(levels, start=1):
    u = float(energy) / 27.211386
    n = charge / (2 * u)**0.5
    x = numpy.maximum(2 * (2 * u)**1.5 / field, 3 * (2 * n - 1))
    rate = (2 * int(l) + 1) * 4**n / (n * math.gamma(2 * n)) * u * x**(2 * n - 1) * exp(-x / 3) / 2.4188843e-17
    decay.append(-numpy.expm1(-rate * $3 / 4000))
share = [1] + [0] * len(levels)
for step in numpy.transpose(decay):
    for charge, lost in enumerate(step):
        share[charge + 1] += lost * share[charge]
        share[charge] *= 1 - lost
print(*numpy.round(share, 4), sep='\n')" "${LEVELS[$1]}"
}

# follows FILE ELEMENT FIELD DURATION [OPTION]...: every charge has its share to 0.02, and none has nearly all.
follows() {
    rate_equations "${@:2:3}" >expected
    pic-slice --table --keep "$2" "${@:5}" "$1" | columns charge_state w >found
    awk 'NR == FNR { expected[NR - 1] = $1; next } { sum[$1] += $2; all += $2 }
        END { for (charge in expected) print charge, sum[charge] / all, expected[charge] }' expected found | sort -n | tee shares
    awk '($2 - $3)^2 > 0.02^2 || $3 > 0.95 { exit 1 }' shares
}

rms() { awk '{ sum += $1^2 * $2; all += $2 } END { print sqrt(sum / all) }'; }

# A pulse that ionises helium and the inner shell of nitrogen, in a grid that is given.
# shellcheck disable=SC2120 # the tests pass options
doped() {
    mkgrid "$@" --z -10um:0 --dz lambda/8 --layer 8 | loadlaser --a0 2 --length 1.5um --center -4.5um ${WAIST:+--waist "$WAIST"} |
        loadplasma --gas He:95%,N2:5% --density 2e18cm-3 --ramp 0:0,2um:1 --electrons electrons,6:inner | poisson
}
