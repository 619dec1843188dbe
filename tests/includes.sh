#!/usr/bin/env bash
# Fails if two sources include each other's headers, or if an include points up the layers. Usage: includes.sh FILE...
set -euo pipefail

# From the bottom up.
layers='libcore/base libcore/formula libcore/grid libcore/parallel libcore/banded libcore/maxwell libcore/particles
    libcore/state libcore/self_field libcore/lasers libcore/analysis libcore/loading libcore/ionisation libcore/boost libcore/backend libcore/step
    formats tools'

awk -F '"' -v layers="$(xargs <<<"$layers")" '
    function height(path,    n) {
        for (n = split(layers, layer, " "); n > 0 && index(path, layer[n] "/") != 1; n--)
            continue
        return n
    }
    function stem(path) { sub(/\.[a-z]+$/, "", path); return path }
    function fault(message) { print FILENAME ": " message; failed = 1 }
    FNR == 1 && !height(FILENAME) { fault("its folder is missing from the layers in tests/includes.sh") }
    /^#include "/ && stem($2) != stem(FILENAME) {
        if (height($2) > height(FILENAME))
            fault($2 " belongs to a higher layer")
        if ((stem($2), stem(FILENAME)) in includes)
            fault("it includes " $2 ", and " stem($2) " includes its header")
        includes[stem(FILENAME), stem($2)]
    }
    END { exit failed }' "$@"
