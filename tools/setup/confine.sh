#!/usr/bin/env bash
# Runs a command as on a machine that has had nothing but `make setup`, so that it fails if it needs any other program.
# The PATH is one folder of links to the programs of those packages, of make, of Debian's essential packages and of all
# that these depend on, and to nvcc if it is there. Usage: confine.sh FOLDER COMMAND...
set -euo pipefail
folder=$(realpath -m "$1")
shift
needs=$("$(dirname "$0")/packages.sh" needs)

# Where a dependency leaves a choice, it takes the first that is installed.
packages() {
    # shellcheck disable=SC2016 # dpkg-query expands them
    dpkg-query -W -f '${db:Status-Status};${Package};${binary:Package};${Essential};${Provides};${Pre-Depends},${Depends}\n' |
        sed -E 's/ \([^)]*\)|:any| //g' | awk -F ';' -v listed="make $(cut -d ' ' -f 1 <<<"$needs" | xargs)" '
        function take(choice,    names, count, n, name, parts) {
            count = split(choice, names, "|")
            for (n = 1; n <= count && name == ""; n++)
                name = names[n] in depends ? names[n] : provider[names[n]]
            if (name == "" || taken[name]++)
                return
            print full[name]
            for (n = split(depends[name], parts, ","); n > 0; n--)
                take(parts[n])
        }
        $1 == "installed" {
            depends[$2] = $6
            full[$2] = $3
            listed = listed ($4 == "yes" ? " " $2 : "")
            for (n = split($5, provided, ","); n > 0; n--)
                if (provider[provided[n]] == "")
                    provider[provided[n]] = $2
        }
        END { for (n = split(listed, roots, " "); n > 0; n--) take(roots[n]) }'
}

# Names such as cc and awk belong to no package: update-alternatives points them at a file of one.
alternatives() {
    find /usr/bin /usr/sbin -maxdepth 1 -lname '/etc/alternatives/*' -printf '%l\t%p\n' | awk -F '\t' '
        FILENAME == ARGV[1] { owned[$1]; owned["/usr" $1] }
        FILENAME == ARGV[2] { target[$1] = $2 }
        FILENAME == "-" && target[$1] in owned { print $2 }' \
        <(echo "$1") <(find /etc/alternatives -type l -printf '%p\t%l\n') -
}

programs() {
    local files kind name
    files=$(packages | xargs dpkg-query -L | grep -E '^(/usr)?/s?bin/[^/]+$')
    echo "$files"
    alternatives "$files"
    # Setup leaves out the package of a command that is there already.
    while read -r _ _ kind name; do
        [[ $kind != command ]] || command -v "$name" || true
    done <<<"$needs"
}

found=$(programs | awk -F / '!seen[$NF]++')
nvcc=$(command -v nvcc || true)
mkdir -p "$folder"
find "$folder" -maxdepth 1 \( -type l -o -name nvcc \) -delete
xargs -d '\n' ln -s -t "$folder" <<<"$found"
# Through a link, nvcc would not find the rest of its toolkit.
if [[ -n $nvcc ]]; then
    printf '#!/bin/bash\nexec %q "$@"\n' "$nvcc" >"$folder/nvcc"
    chmod +x "$folder/nvcc"
fi
PATH=$folder exec "$@"
