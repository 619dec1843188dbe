# bats file_tags=long
load long-runs

@test "each Taylor order loses the energy that its polynomial says" {
    mkgrid --z 0:400um --dz lambda/8 --boundary periodic | loadlaser --a0 1 --length 40um -o start.nc
    for order in 4 8 12; do
        pic-step --propagator taylor:$order --courant 1 --steps 100 --every-steps 100 start.nc | centroid >run.tsv
        expected=$(awk -v order=$order 'BEGIN { phase = atan2(1, 1); term = 1
            for (n = 0; n <= order; n++) { part[n % 2] += (n % 4 < 2 ? term : -term); term *= phase / (n + 1) }
            printf "%.17g", 1 - (part[0]^2 + part[1]^2)^100 }')
        near "$(calc "1 - $(last energy <run.tsv) / $(first energy <run.tsv)")" "$expected" 0.01
    done
}

@test "an unstable time step is refused, and the limit that it names is stable" {
    line | loadlaser --a0 1 --length 2um -o start.nc
    # 3.395 over the norm 2.8148 of the 24th-order difference
    refused 1 "--courant 1.206)" pic-step --courant 1.21 --steps 1 start.nc
    refused 1 "--courant 1.004)" pic-step --courant 1.01 --propagator taylor:4 --steps 1 start.nc
    below "$(pic-step --courant 1.206 --steps 5000 --every-steps 5000 start.nc | field_left)" 1
}

@test "a conductor sends a pulse back whole and upside down, and a periodic box sends it round" {
    line --boundary conductor | loadlaser --a0 1 --length 2um --center 30um | pic-step --until 20um -o back.nc
    near "$(centroid back.nc | last z)" 30e-6 1e-6
    near "$(values back.nc Ex -d z,600)" -field 1e-6
    line --boundary periodic | loadlaser --a0 1 --length 2um --center 30um | pic-step --until 20um -o round.nc
    near "$(values round.nc Ex -d z,200)" field 1e-6
}

@test "the absorbing layer returns under 1e-5 of a pulse in 1D" {
    mkgrid --z 0:20um --dz lambda/8 | loadlaser --a0 1 --length 2um -o start.nc
    below "$(pic-step --until 22um --every 22um start.nc | field_left)" 1e-5
}

@test "it returns under 1e-5 with a window, at the front and at the rear" {
    mkgrid --z 0:20um --dz lambda/8 | loadlaser --a0 1 --length 2um -o start.nc
    below "$(pic-step --window=0.3 --until 28um --every 28um start.nc | field_left)" 1e-5
    edit start.nc 'By=-By'
    for speed in 0.3 1; do
        below "$(pic-step --window=$speed --until 16um --every 16um start.nc | field_left)" 1e-5
    done
}

@test "it returns under 1e-5 of a tight focus in 2D, corners included" {
    for polarization in x y; do
        mkgrid --x -6um:6um --dx lambda/4 --z 0:12um --dz lambda/8 |
            loadlaser --a0 1 --length 1.5um --waist 1um --polarization $polarization -o start.nc
        below "$(pic-step --until 20um --every 20um start.nc | field_left)" 1e-5
        edit start.nc 'Bx=-Bx;By=-By;Bz=-Bz'
        below "$(pic-step --window --until 12um --every 12um start.nc | field_left)" 1e-5
    done
}

@test "the layers beside a moving window return under 1e-5: a narrow box matches a wide one" {
    for half_width in 6um 30um; do
        mkgrid --x -$half_width:$half_width --dx lambda/4 --z 0:12um --dz lambda/8 |
            loadlaser --a0 1 --length 1.2um --waist 1um --polarization y |
            pic-step --window --until 12um -o $half_width.nc
        values $half_width.nc Ey -d x,-6.05e-6,6.05e-6 -d z,11.95e-6,24.05e-6 >$half_width.txt
    done
        # The pulse has reached x = -6 um.
    above "$(values 30um.nc 'max(abs(Ey(136,:)))')" '1e-3 * field'
    below "$(paste 6um.txt 30um.txt | awk '{ sum += ($1 - $2)^2; all += $2^2 } END { print sqrt(sum / all) }')" 1e-5
}

# A quarter of the box, with an upper layer along x and a lower one along y.
@test "it returns under 1e-5 in 3D" {
    mkgrid --x 0:3.2um --dx lambda/2 --y -3.2um:0 --dy lambda/2 --z 0:9um --dz lambda/5 --boundary x=mirror:absorb,y=absorb:mirror |
        loadlaser --a0 1 --length 1.2um --waist 1.2um 2>/dev/null -o start.nc
    below "$(pic-step --until 16um --every 16um start.nc | field_left)" 1e-5
}

@test "absorber, window and order 32 together: the energy never rises in 20,000 steps in 1D, or 3000 in 2D" {
    mkgrid --z 0:12um --dz lambda/8 | mkbanded --order 32 | loadlaser --a0 1 --length 1um |
        pic-step --window --steps 20000 --every-steps 500 | centroid | column energy | never_rises
    energy_falls_in_2d 3000
}
