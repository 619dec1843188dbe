load ../helpers

highest_momentum() { values "$1" 'sqrt(max(electrons_ux^2 + electrons_uy^2 + electrons_uz^2))'; }

# strongest FILE [CONDITION]: the largest |E| or c·|B| over E0, at the z (in um) that meet an awk condition. A
# circular pulse shows its envelope at every point.
strongest() {
    pic-slice --table "$1" | awk -F '\t' '/^#/ { next } !("z" in at) { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { z = $at["z"] * 1e6 } '"${2:-1}"' { print sqrt(2 * ($at["Ex"]^2 + $at["Ey"]^2 + $at["Ez"]^2)) / 4.013376368e12
        print sqrt(2 * ($at["Bx"]^2 + $at["By"]^2 + $at["Bz"]^2)) * 299792458 / 4.013376368e12 }' | largest
}

# bats test_tags=long
@test "electrons in an antenna are left with no more than the wake gives them, on any grid" {
    # The wake has u = 0.07.
    in_plasma() { loadlaser --a0 0.5 --duration 20fs --antenna "$1" | loadplasma --density 0.001nc --ppc "$2"; }
    mkgrid --wavelength 1um --z -5um:15um --dz lambda/32 | in_plasma 0um 8 | pic-step --until 60um -o end.nc
    below "$(highest_momentum end.nc)" 0.1
    mkgrid --wavelength 1um --z -1um:2um --dz lambda/200 | in_plasma 0um 1 | pic-step --until 32um --courant 1 -o end.nc
    below "$(highest_momentum end.nc)" 0.1
    mkgrid --wavelength 1um --z 0:4um --dz lambda/64 | in_plasma 0um 2 | pic-step --until 32um -o end.nc
    below "$(highest_momentum end.nc)" 0.1
}

# bats test_tags=long
@test "the field is the pulse's own ahead of the antenna, nothing behind it, and never stronger" {
    # The peak is at z = 0.6 um, where the antenna has just ended.
    while IFS='|' read -r cells scheme stepping; do
        read -ra scheme <<<"$scheme" && read -ra stepping <<<"$stepping"
        mkgrid --z -1um:2um --dz lambda/"$cells" | mkbanded "${scheme[@]}" |
            loadlaser --a0 1 --length 1um --polarization left --antenna 0 --center -3.6um |
            pic-step --until 4.2um "${stepping[@]}" -o sent.nc
        near "$(strongest sent.nc)" 1 2e-3
        near "$(strongest sent.nc 'z < 0.401')" 'exp(-0.2^2)' 5e-3
        below "$(strongest sent.nc 'z < -0.45')" 1e-3
    done <<'END'
200|--order 24|
200|--order 2|--propagator split:4 --precision single
64|--order 4|--propagator taylor:4
64|--order 32 --enhance 2|--propagator split:8
32|--order 8|--propagator taylor:9
END
    mkgrid --z -4um:4um --dz lambda/64 --boundary periodic | loadlaser --a0 1 --length 1um --polarization left --antenna -4um --center -7.6um |
        pic-step --until 4.5um --propagator psatd -o sent.nc
    near "$(strongest sent.nc)" 1 2e-3
}

# bats test_tags=long
@test "an oblique antenna in 2D and a twisted one in 3D have no strong near field, and keep Gauss's law in a plasma" {
    mkgrid --x -7um:7um --dx 0.2um --z -1um:1.5um --dz lambda/32 --layer 8 |
        loadlaser --a0 1 --length 1um --waist 2um --polarization left --angle 35deg --antenna 0 --center -3.5um |
        loadplasma --density 0.001nc --ppc 1 | pic-step --until 3.5um --courant 1 -o flat.nc
    mkgrid --x -4um:4um --y -4um:4um --nx 14 --ny 14 --z -0.6um:0.8um --dz lambda/24 --layer 8 --boundary x=periodic,y=periodic |
        loadlaser --a0 1 --length 0.8um --waist 1.8um --polarization left --laguerre 0,1 --antenna 0 --center -2.5um |
        loadplasma --density 0.001nc --ppc 1 | pic-step --until 2.5um --courant 1 -o round.nc
    for state in flat.nc round.nc; do
        below "$(strongest $state)" 1.1
        above "$(strongest $state)" 0.7
        below "$(pic-stats $state | last gauss_error)" 1e-11
    done
}

@test "a stored antenna of format 2 finishes its pulse on a fine grid, and a new one sends the same pulse" {
    # expic 6bd04d4 wrote it in the middle of the emission. Its history has the commands.
    gzip -dc "$ROOT/tests/data/format-2-antenna.nc.gz" >stored.nc
    pic-step --steps 1 stored.nc -o next.nc
    ncdump -h next.nc | grep ':format_version = 2'
    pic-step --until 9um next.nc -o finished.nc
    near "$(centroid finished.nc | last energy)" 1e8 1e-5

    mkgrid --z 0:10um --dz lambda/32 | loadlaser --energy 1e8J/m2 --length 1um --antenna 0 -o new.nc
    ncdump -h new.nc | grep ':format_version = 3'
    pic-step --until 9um new.nc -o sent.nc
    below "$(apart sent.nc finished.nc Ex)" 1e-4
    pic-step --steps 290 new.nc | pic-step --until 9um | pic-diff - sent.nc
    ncatted -a reach,antenna0_Ex,o,i,100000 new.nc
    refused 1 reach pic-step --steps 1 new.nc
}

@test "a window takes the whole pulse from a wide antenna at the front of the box" {
    mkgrid --z -10um:0 --dz lambda/32 | loadlaser --energy 1e8J/m2 --length 1um --antenna 0 | pic-step --window --until 12um -o sent.nc
    near "$(centroid sent.nc | last energy)" 1e8 1e-5
}

@test "a pulse shorter than a cycle, a box without room for the antenna, and a dense plasma in it get a warning" {
    line | loadlaser --a0 1 --length 0.3um --antenna 1um 2>&1 >/dev/null | grep 'warning: an antenna distorts'
    mkgrid --z 0:0.5um --dz lambda/100 | loadlaser --a0 1 --length 1um --antenna 0 2>&1 >/dev/null | grep 'warning: the box has room for an antenna of only'
    target_at() {
        mkgrid --z 0:3um --dz lambda/100 | loadlaser --a0 1 --length 1um --antenna 0 |
            loadplasma --density 10nc --profile "z > $1 * um" --ppc 2 | pic-step --steps 1 -o end.nc 2>messages
    }
    target_at 0.5
    grep "warning: 'electrons' has .* nc inside the antenna" messages
    target_at 0.9
    run -1 grep antenna messages
}
