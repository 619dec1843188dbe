load ../physics/geometry

@test "a quarter box gives the whole box's wake of a bunch, with its open-space field" {
    for from in -6um 0; do
        mkgrid --x $from:6um --dx 0.5um --y $from:6um --dy 0.5um --z 0:12um --dz 0.5um --layer 8 \
            --boundary "$([[ $from == 0 ]] && echo x=mirror:absorb,y=mirror:absorb || echo absorb)" |
            loadplasma --density 1e19cm-3 --ppc 2,2,1 --profile '1+x^2*y^2/(6*um)^4' |
            loadplasma --name driver --density 2e19cm-3 --bare --drift 0,0,20 --ppc 2,2,1 \
                --profile 'abs(z-8*um)<3*um && x^2+y^2<(3*um)^2 ? exp(-(x^2+y^2+(z-8*um)^2)/um^2) : 0' |
            poisson | pic-step --window --steps 40 -o state.nc
        below "$(pic-stats state.nc | last gauss_error)" 1e-12
        destagger state.nc -o "from$from.nc"
    done
    for component in Ex Ez By; do
        below "$(quarter_gap from0.nc from-6um.nc $component)" 1e-10
    done
}

@test "supersampling, substeps and split steps keep the symmetry of a mirror in 3D, and change a resolved wake little" {
    for from in -4um 0; do
        mkgrid --x -4um:4um --nx 12 --y $from:4um --dy 0.5um --z -6um:0 --dz lambda/8 --layer 8 \
            --boundary "x=periodic,y=$([[ $from == 0 ]] && echo mirror:absorb || echo absorb)" |
            loadlaser --a0 0.5 --waist 2um --length 1um | loadplasma --density 0.02nc --ramp -1um:0,0:1 -o start.nc
        pic-step --window --until 5um --supersample --substeps 2 --propagator split:6 --pusher boris2 start.nc | destagger -o "from$from.nc"
    done
    below "$(gap from0.nc from-4um.nc Ez -d y,-1e-9,3.6e-6)" 1e-6
    pic-step --window --until 5um start.nc | destagger -o plain.nc
    below "$(gap from0.nc plain.nc Ez -d x,6 -d z,0.0,5e-6)" 0.03
}
