# shellcheck disable=SC2016 # the dollars are LaTeX
load ../../helpers

data=$ROOT/tests/data/density

cube() { mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 4 --ny 4 --nz 4 --boundary conductor "$@"; }
particles() { pic-slice --table --keep beam; }

@test "the index that pandas writes is not taken for x" {
    printf ',x,y,z,ux,uy,uz\n0,1e-6,1e-6,3e-6,0,0,100\n' >bunch.csv
    cube -o box.nc
    loadbeam --test --file bunch.csv box.nc | particles >listed.tsv
    near "$(last z <listed.tsv)" 3e-6 1e-12
    near "$(last uz <listed.tsv)" 100 1e-12
    refused 1 'the column w is missing' loadbeam --file bunch.csv box.nc
}

@test "a bunch is the same however pandas, NumPy or a person has saved it" {
    cube -o box.nc
    printf 'x y z ux uy uz w\n1e-6 1e-6 3e-6 0 0 100 2\n-2e-6 0 5e-6 0.5 0 50 3\n' >clean.txt
    loadbeam --file clean.txt box.nc -o clean.nc
    printf 'id,x/mm,y_um,Position (nm),u_x,pz [mc],Weight\n7,1e-3,1,3000,0,100,2\n8,-2e-3,0,5000,0.5,50,3\n' >bunch-names.csv
    printf 'x y z ux uz weight remark\num um um\n1 1 3 0 100 2 head\n-2 0 5 0.5 50 3 tail\n' >bunch-units.txt
    for file in "$data"/bunch-* bunch-*; do
        loadbeam --file "$file" box.nc | pic-diff --tolerance 1e-14 - clean.nc
    done
}

@test "a table may have one column, or a header behind a percent sign" {
    printf 'z/um\n3\n5\n' >one.txt
    [[ $(line | loadbeam --test --file one.txt | particles | column z | xargs printf '%.6g ') == '3e-06 5e-06 ' ]]
    printf '%% x z uz\n1e-6 3e-6 100\n' >matlab.txt
    near "$(plane | loadbeam --test --file matlab.txt | particles | last uz)" 100 1e-12
}

@test "momenta in MeV/c and weights in pC suit the species, and weights per metre only a 2D grid" {
    cube -o box.nc
    printf 'x,y,z,pz [MeV/c],w [pC]\n0,0,3e-6,938.272088,-1.602176634\n' >bunch.csv
    loadbeam --file bunch.csv box.nc | particles >electron.tsv
    near "$(last uz <electron.tsv)" 1836.15267 1e-8
    near "$(last w <electron.tsv)" 1e7 1e-12
    near "$(loadbeam --particle proton --file bunch.csv box.nc | particles | last uz)" 1 1e-8
    printf 'x,y,z,w [1/um]\n0,0,3e-6,5\n' >flat.csv
    near "$(plane | loadbeam --file flat.csv | particles | last w)" 5e6 1e-12
    refused 1 'do not suit a 3D grid' loadbeam --file flat.csv box.nc
}

@test "a header of a bunch that is not understood is refused" {
    cube -o box.nc
    while IFS='|' read -r header words; do
        printf '%b\n1e-6 1e-6 3e-6 0 0 100 1\n' "$header" >list.txt
        refused 1 "$words" loadbeam --file list.txt box.nc
    done <<'LIST'
z x y ux uy uz|has 6 name(s) for 7 columns
# id z x y ux uy uz w|has 8 name(s) for 7 columns
x y z z ux uy uz|both 'z' and 'z'
x y z ux uy vz w|the column 'vz' is not known
x y z/furlong ux uy uz w|unknown unit 'furlong'
# positions in mm|line 1 speaks of a unit of length
x y z ux uy uz w\n mm mm|has 2 unit(s) for 7 columns
LIST
}

@test "a density along z is the same however pandas, NumPy or a person has saved it" {
    mkgrid --z 0:30um --nz 12 -o box.nc
    loadplasma --density 1e18cm-3 --ramp 0:1,30um:2.5 box.nc -o clean.nc
    n=0
    for header in 'z/mm,n (×10¹⁸ cm⁻³)' 'z_mm,ne_1e18cm3' 'Position (mm),Electron density x10^18 (cm^-3)' \
        'z in mm,Dichte / 10^18 cm^-3' 'z [mm],n(z) [$10^{18}$ cm$^{-3}$]' 'z,n\nmm,1e18 cm^-3' 'mm,1e18/cc' '% z / mm n / 1e18 cm-3'; do
        printf '%b\n0,1\n0.03,2.5\n' "$header" >"ramp-$n.csv"
        n=$((n + 1))
    done
    for file in "$data"/ramp-* ramp-*; do
        loadplasma --profile-file "$file" box.nc | pic-diff --tolerance 1e-13 - clean.nc
    done
    loadplasma --density 1e18cm-3 --profile-file "$data/factor-pandas.csv" box.nc | pic-diff --tolerance 1e-13 - clean.nc
    printf 'z/um,cold/cm3,hot/cm3\n0,0,1e18\n30,0,2.5e18\n' >two.csv
    refused 1 'choose one as FILE:NAME' loadplasma --profile-file two.csv box.nc
    loadplasma --profile-file two.csv:hot/cm3 box.nc | pic-diff --tolerance 1e-13 - clean.nc
}

@test "a factor may have any name, also one that ends like a unit" {
    mkgrid --z 0:30um --nz 12 -o box.nc
    loadplasma --density 1e18cm-3 --ramp 0:1,30um:2.5 box.nc -o clean.nc
    for name in ramp_h n/n_max n/1e18 y T 'f(z)' n_1e18cm3; do
        printf 'z,%s\n0,1\n3e-5,2.5\n' "$name" >factor.csv
        loadplasma --density 1e18cm-3 --profile-file factor.csv box.nc | pic-diff --tolerance 1e-13 - clean.nc
    done
}

@test "noise below zero in a measured density is taken as zero, with a warning" {
    mkgrid --z 0:30um --nz 12 -o box.nc
    printf 'z [um],n [cm^-3]\n0,-2e16\n10,1e18\n20,-1e15\n' >jet.csv
    loadplasma --density 1e18cm-3 --ramp 0:0,10um:1,20um:0 box.nc -o clean.nc
    loadplasma --profile-file jet.csv box.nc 2>messages | pic-diff --tolerance 1e-13 - clean.nc
    grep -F 'warning: jet.csv: 2 negative value(s), down to -2% of the peak' messages
}

@test "a table that is no density along z and no whole mesh is refused" {
    line -o box.nc
    while IFS='|' read -r table words; do
        printf '%b' "$table" >jet.csv
        refused 1 "$words" loadplasma --density 1nc --profile-file jet.csv box.nc
    done <<'LIST'
n\n1\n2\n|needs two columns
x/um,n\n0,1\n1,2\n|no column z
r/um,z/um,n\n0,0,1\n1,0,1\n0,1,1\n2,1,1\n|a rectangular mesh of 6 points, but there are 4 rows
r/um,z/um,n\n0,0,1\n1,0,1\n0,1,1\n0,1,2\n|lines 4 and 5 give the same point
z/um,n [1e18]\n0,1\n1,2\n|needs a unit
z,0.0,1.0\n0,1,1\n1,2,2\n|give each point a row
LIST
}
