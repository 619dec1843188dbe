/* The communicator's messages, and the attempts that a failure on one rank breaks off on all. */
#pragma once

#include "libcore/parallel/communicator.h"

/* Gives a communicator that has its rank and size the functions that pass messages. All ranks call
 * `close_files` when an attempt is broken off. */
void exchange_provide(Communicator *joined, void (*close_files)(void));

/* Returns once all ranks have called it, unless an attempt is broken off. */
void exchange_barrier(void);

/* Within an attempt, this ends it on all ranks and does not return. */
void exchange_break_off(const char *message);
