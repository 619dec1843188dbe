#!/usr/bin/env bash
# Prints a tool's page with the section OPTIONS taken from the tool itself. Usage: options.sh TOOL
set -euo pipefail
page=$(dirname "$0")/$1.md

sed '/^## OPTIONS$/q' "$page"
echo
"$1" --help=markdown
echo
awk '/^## / && past { rest = 1 } rest { print } /^## OPTIONS$/ { past = 1 }' "$page"
