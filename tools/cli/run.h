/* The frame loops that tools are made of. Each returns the tool's exit status. */
#pragma once

#include "formats/netcdf/frame.h"
#include "formats/netcdf/input.h"
#include "tools/cli/command.h"

#define FILES "[FILE]..."

typedef enum { TEXT, BINARY } Content;

Input command_input(const Command *command);

/* Stops the tool if it would write binary data to a terminal. */
Output command_output(const Command *command, Content content);

/* Closes the output, and reports a failure. */
int command_finish(Output *output, Content content, Status status);

/* Reads the next frame, if `found`. */
Status read_next_frame(Frame *frame, Input *input, bool *found);
Status read_last_frame(Frame *frame, Input *input);

/* Changes each frame of the input, and passes it on. */
int run_filter(const Command *command, Status (*change)(State *));

/* Lets `report` write what it likes about each frame. */
int run_report(const Command *command, Content content, Status (*report)(Frame *, Output *));
