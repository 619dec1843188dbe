# What the tests of moving charges share. A charge is "q,x,y,z,ux,uy,uz", as boosted_coulomb.py takes it.

# gaussians DIMENSIONS CHARGES: a table of singly charged particles on a lattice, with those exact densities.
gaussians() {
    awk -v dimensions="$1" -v charges="$2" 'BEGIN { print "x y z ux uy uz w"
        rx = dimensions > 1 ? 4.25 : 0; ry = dimensions > 2 ? 4.25 : 0
        for (n = split(charges, list, " "); n > 0; n--) {
            split(list[n], q, ",")
            for (x = -rx; x <= rx; x += 0.5) for (y = -ry; y <= ry; y += 0.5) for (z = -4.25; z <= 4.25; z += 0.5)
                printf "%g %g %g %s %s %s %.10g\n", (q[2] + x) * 1e-6, (q[3] + y) * 1e-6, (q[4] + z) * 1e-6, q[5], q[6], q[7],
                    q[1] * 1e-15 / 1.602176634e-19 * exp(-(x^2 + y^2 + z^2) / 2) * (0.5 / sqrt(2 * atan2(0, -1)))^dimensions } }'
}

# solve DIMENSIONS CHARGES [IMAGES]: loads them as one species into the state on standard input, runs poisson, and lists the case.
solve() {
    local state
    state=$(mktemp case-XXXX.nc)
    gaussians "$1" "$2" >charges.txt
    loadbeam --particle proton --ballistic --file charges.txt | poisson -o "$state"
    echo "$state 99 ${*:2}" >>cases
}

# all_within FRACTION: each listed case has its boosted Coulomb field to that fraction of the peak, and keeps both divergence laws.
all_within() {
    "${PYTHON:-/usr/bin/python3}" "$ROOT/tests/tools/boosted_coulomb.py" <cases >errors
    cut -c -120 errors
    [[ $(wc -l <errors) == "$(wc -l <cases)" ]]
    while read -r error divergence state _; do
        below "$error" "$1"
        below "$divergence" 1e-12
        below "$(pic-stats "$state" | last gauss_error)" 1e-11
    done <errors
}
