/* What a tool says about itself. Each of these ends it. */
#pragma once

#include "tools/cli/options.h"

_Noreturn void help_text(const Tool *tool, const Option *common_options);

/* The OPTIONS section of the manual page. */
_Noreturn void help_markdown(const Tool *tool);

_Noreturn void help_version(const Tool *tool);

extern const char expic_version[];
