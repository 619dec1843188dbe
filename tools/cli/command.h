/* Starting a tool, and reading its command line by its table of options. */
#pragma once

#include "tools/cli/options.h"

typedef struct {
    char **files;
    int file_count;
    const char *output;       /* -o, or NULL */
    const char *line;         /* the command as a shell would take it, for the history */
    const Communicator *comm; /* NULL if it runs alone */
    bool takes_boosted;       /* set by a tool that reports on boosted states too */
} Command;

/* Starts a tool. Exits on --help, --version and wrong usage. */
Command command_parse(const Tool *tool, int argc, char **argv);
