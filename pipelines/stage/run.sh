#!/usr/bin/env bash
# The stage of examples/stage.sh, as ../fbpic/stage.py gives it to FBPIC. Usage: run.sh GAMMA
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"

"$(dirname "$0")/../../examples/stage.sh" . "$1" "$(sized 2mm 20.2mm 20.2mm)" >&2
rm -r frames
