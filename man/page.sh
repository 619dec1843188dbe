#!/usr/bin/env bash
# Turns a page of the manual into roff. Usage: page.sh FILE SECTION
set -euo pipefail
name=$(basename "$1" .md)

# The title is the page's header, and links and pictures have no place on a terminal.
sed -E -e 1d -e '/^!\[/d' -e 's/^#(#+) /\1 /' -e 's/\[([^]]+)\]\([^)]+\.md[^)]*\)/**\1**/g' "$1" |
    lowdown -s -Tman --out-no-smarty -M title="${name^^}" -M section="$2" -M source=expic -M volume='expic manual' |
    sed 's/\\fC/\\fB/g' # a terminal has no typewriter font to set code apart
