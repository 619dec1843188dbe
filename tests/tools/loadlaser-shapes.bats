load ../helpers

square() { mkgrid --x -14um:14um --dx lambda/6 --z -14um:14um --dz lambda/6; }
cube() { mkgrid --x -14um:14um --dx 0.5um --y -14um:14um --dy 0.5um --z -6um:6um --dz lambda/6 --layer 8; }

# bats test_tags=long
@test "a pulse at any angle is turned about its focus, has no divergence, and travels that way" {
    for angle in 30 -90 135 180; do
        square | loadlaser --a0 1 --waist 3um --length 2um --focus 1um --center -3um --angle ${angle}deg -o start.nc
        pic-step --until 6um --every 6um start.nc | centroid -o path.tsv
        # Diffraction slows the centre by (λ/2πw)²/2 = 0.09%.
        distance="(c * $(last time <path.tsv) - 4e-6)" turn="$angle * pi / 180"
        below "$(calc "$(first x <path.tsv) + 4e-6 * sin($turn)")" 1e-8
        below "$(calc "$(last x <path.tsv) - $distance * sin($turn)")" 1e-8
        below "$(calc "$(last z <path.tsv) - 1e-6 - $distance * cos($turn)")" 1e-8
        # ε0·E0²/2 · (π/2)·w·L, to which the field along the beam adds (λ/2πw)² = 0.18%.
        near "$(last energy <path.tsv)" '8.854188e-12 * field^2 * pi / 4 * 6e-12 * 1.0018' 3e-4
        poisson start.nc | pic-diff --tolerance 1e-8 start.nc -
    done
}

@test "a plane wave goes backwards, and meets one that goes forwards" {
    line | loadlaser --a0 1 --length 2um --center 30um --angle 180deg | loadlaser --a0 2 --length 2um --center 10um |
        pic-step --until 5um | centroid -o path.tsv
    near "$(last z <path.tsv)" '(4 * 15e-6 + 25e-6) / 5' 1e-4
}

@test "a Laguerre-Gauss mode at focus is the formula of the manual" {
    # L(1, 2, s) = 3 - s, and s·(3 - s)·exp(-s/2) has its peak at s = 1.
    cube | loadlaser --a0 1 --waist 3um --length 1.5um --laguerre 1,-2 --phase 20deg | pic-slice --table --keep Ex --stride x=3,y=3,z=5 |
        awk '/^0/ { s = 2 * ($3^2 + $4^2) / 9e-12; phase = 2 * atan2(0, -1) * ($5 / 0.8e-6 + 1 / 18) - 2 * atan2($4, $3)
                    print ($6 / 4.013376368e12 - s * (3 - s) * exp((1 - s) / 2 - ($5 / 1.5e-6)^2) * cos(phase) / 2)^2 }' >errors.txt
    below "$(largest <errors.txt)" 1e-3^2
    cube | loadlaser --a0 1 --waist 3um --length 1.5um --laguerre 0,1 -o odd.nc
    near "$(pic-slice --table --keep Ex --at x=2um,y=0,z=0 odd.nc | last Ex)" 'field * sqrt(8 / 9) * exp((1 - 8 / 9) / 2)' 1e-4
}

@test "a chirp stretches the pulse, keeps its energy, and puts red first" {
    line | loadlaser --a0 1 --length 2um --polarization left -o short.nc
    line | loadlaser --a0 1 --length 2um --polarization left --chirp 50fs2 -o long.nc
    near "$(centroid long.nc | last energy)" "$(centroid short.nc | last energy)" 1e-9
    # With b = 2·GDD·c²/length², the pulse is √(1 + b²) times as long, and its wave number falls towards the front.
    paste <(values long.nc z) <(values long.nc Ex) | awk -v b="$(calc '2 * 50e-30 * c^2 / 2e-6^2')" '
        { z = $1 - 20e-6; s = (z / 2e-6)^2 / (1 + b^2); phase = 2 * atan2(0, -1) * z / 0.8e-6 - b * s + atan2(b, 1) / 2
          print ($2 / 4.013376368e12 - exp(-s) * cos(phase) / sqrt(2) / (1 + b^2)^0.25)^2 }' >errors.txt
    below "$(largest <errors.txt)" 1e-6^2
}

@test "angles and modes that cannot be are refused" {
    line -o line.nc
    plane -o plane.nc
    mkgrid --x 0:8um --dx 0.1um --z 0:8um --dz 0.1um --boundary x=mirror:absorb -o half.nc
    refused 2 'only forwards or backwards' loadlaser --a0 1 --length 2um --angle 10deg line.nc
    refused 1 'needs a 3D grid' loadlaser --a0 1 --length 1um --waist 1um --laguerre 0,1 plane.nc
    refused 1 'badly resolved along x' loadlaser --a0 1 --length 1um --waist 1um --angle 90deg plane.nc
    refused 1 'need not be symmetric' loadlaser --a0 1 --length 1um --waist 2um --angle 20deg half.nc
    refused 2 'takes two numbers' loadlaser --a0 1 --length 1um --waist 1um --laguerre 1
}
