# Tables and pictures of mirrored runs, against the same runs in the whole box.
load ../helpers

box() { mkgrid --x "$1" --dx 0.4um --y "$2" --dy 0.4um --z 0:3.2um --dz lambda/8 --boundary "$3" | loadlaser --a0 1 --waist 1.2um --length 0.5um; }

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    plasma() { loadplasma --density 0.01nc --ppc 1 | pic-step --steps 4 -o "$1"; }
    box -3.2um:3.2um -3.2um:3.2um conductor | tee vacuum.nc | plasma whole.nc
    box -3.2um:3.2um -3.2um:0 x=conductor,y=conductor:mirror,z=conductor | plasma half.nc
    box 0:3.2um 0:3.2um x=mirror:conductor,y=mirror:conductor,z=conductor >quarter.nc
}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" && ln -s "$BATS_FILE_TMPDIR"/*.nc .
}

# same FILE FILE: two tables agree to 1e-9 of each column's largest value.
same() {
    paste <(grep '^[0-9]' "$1") <(grep '^[0-9]' "$2") | awk '
        function abs(v) { return v < 0 ? -v : v }
        NR == 1 { n = NF / 2 }
        NF != 2 * n { bad = 1 }
        { for (c = 1; c <= n; c++) { if (abs($c - $(c + n)) > gap[c]) gap[c] = abs($c - $(c + n)); if (abs($c) > top[c]) top[c] = abs($c) } }
        END { for (c = 1; c <= n; c++) if (gap[c] > 1e-9 * top[c]) { print "column", c, gap[c], top[c]; bad = 1 } exit bad || !NR }'
}

@test "a table says which part of the box it counts" {
    for command in pic-stats centroid 'spectrum --of electrons' 'pic-slice --table --at x=0,y=0'; do
        $command half.nc | sed -n 1p | grep -F '# This table counts only the simulated half of a mirrored run (y<=0)'
        $command --whole half.nc | sed -n 1p | grep -F 'counts the whole box'
        cmp <($command --whole whole.nc) <($command whole.nc)
        [[ $($command whole.nc | sed -n 1p) == '# step: 1' ]]
    done
    centroid quarter.nc | grep -F 'quarter of a mirrored run (x>=0 and y>=0)'
    pic-info half.nc | grep -F 'those of the simulated half'
    centroid half.nc whole.nc 2>&1 >/dev/null | grep 'different mirrors'
    pic-stats half.nc | pic-plot --y field_energy --format svg | grep -F 'field_energy (µJ)'
    refused 2 '--whole needs --table' pic-slice --keep Ex --whole half.nc
    refused 2 '--whole needs --of or --plane' spectrum --whole half.nc
}

@test "sums count the simulated side by default, and with --whole equal those of the whole box" {
    pic-stats --of electrons whole.nc >whole.tsv
    for name in field_energy kinetic_energy particles charge; do
        near "$(pic-stats half.nc | last $name)" "$(last $name <whole.tsv) / 2" 1e-9
    done
    same <(pic-stats --of electrons --whole half.nc | cut -f 1-6,8-) <(cut -f 1-6,8- whole.tsv)
    same <(spectrum --of electrons --whole half.nc) <(spectrum --of electrons whole.nc)
    same <(centroid --whole quarter.nc | cut -f 1-3,6) <(centroid vacuum.nc | cut -f 1-3,6)
    [[ $(centroid --whole quarter.nc | tail -n 1 | cut -f 4,5) == $'0\t0' && $(centroid --whole --of electrons half.nc | last y) == 0 ]]
    same <(spectrum --plane --table --whole quarter.nc) <(spectrum --plane --table vacuum.nc)
    spectrum --plane quarter.nc 2>&1 >/dev/null | grep 'simulated half of the plane'
    same <(spectrum --field Ez --at x=-0.8um,y=-0.4um quarter.nc) <(spectrum --field Ez --at x=-0.8um,y=-0.4um vacuum.nc)
}

@test "--whole lists the nodes and particles of the whole box" {
    for cut in '--stride 2' '--at y=0.8um' '--at x=-0.4um,y=-0.8um' '--where Bz>100&&y>0'; do
        read -ra options <<<"$cut"
        keep=(--table --keep 'Ex,Ey,Ez,Bx,By,Bz,electrons_density' "${options[@]}")
        same <(pic-slice "${keep[@]}" --whole half.nc) <(pic-slice "${keep[@]}" whole.nc)
        keep=(--table --keep 'Ex,Ez,By,Bz' "${options[@]}")
        same <(pic-slice "${keep[@]}" --whole quarter.nc) <(pic-slice "${keep[@]}" vacuum.nc)
    done
    same <(pic-slice --keep Bz --at z=1.5um half.nc | pic-slice --table --whole) <(pic-slice --table --keep Bz --at z=1.5um whole.nc)
    particles() { pic-slice --table --keep electrons --where 'y > 0 && y < 0.4*um' "$@" | grep '^[0-9]' | cut -f 1-10 | sort -g -k 8; }
    same <(particles --whole half.nc | tail -n 1 | cut -f 4-5,7-) <(particles whole.nc | tail -n 1 | cut -f 4-5,7-)
    [[ $(pic-slice --table --keep electrons --whole half.nc | column id | sort -u | wc -l) == $((16 * 16 * 32)) ]]
}

@test "a mirrored run is drawn as the whole box" {
    # alike PART WHOLE OPTION...
    alike() { cmp <(pic-plot --format svg "${@:3}" "$1") <(pic-plot --format svg "${@:3}" "$2"); }
    alike quarter.nc vacuum.nc --field 'Ez+c*Bz+1e17*x' --at z=1.5um
    alike quarter.nc vacuum.nc --field Ez --at x=-0.6um
    alike half.nc whole.nc --of electrons --field Ey --cut y --at x=0.4um,z=1.5um
    alike half.nc whole.nc --of electrons --x y+z --y uy --where 'x > 0'
    pic-slice --keep Bz --at x=0 --stride 2 half.nc -o part.nc
    pic-slice --keep Bz --at x=0 --stride 2 whole.nc -o all.nc
    alike part.nc all.nc
}
