# Runs that fail in mid-run, at a step that follows from their input. At --courant 0.5 a window takes two steps
# for each cell of 0.05 um, so it loads the cell that starts 0.5 um ahead of the box in step 22.

short_line() { mkgrid --z 0:10um --dz lambda/16 "$@"; }
lit() { loadlaser --a0 0.5 --length 1um --center 5um; }

# The profile is not a number from 10.5 um on.
broken_profile() {
    short_line "$@" | lit | loadplasma --density 0.01nc --temperature 1keV --profile 'z < 10.5*um ? 1 : sqrt(-1)'
}

# ωp·dt = 2 at 104 nc.
dense_ahead() { short_line | lit | loadplasma --density 200nc --profile 'z > 10.5*um ? 1 : 1e-4'; }

# fails_with WORDS COMMAND...: status 1, and the words among the messages, which are left in `messages`.
fails_with() {
    local status=0
    "${@:2}" 2>messages || status=$?
    cat messages >&2
    ((status == 1)) && grep -q -- "$1" messages
}

step_in() { centroid "$1" | last step; }
