/* A tool's table of options gives its parser, its --help and the options in its manual page. */
#pragma once

#include "formats/text/quantity.h"
#include "tools/cli/message.h"

#include <stddef.h>

typedef struct {
    bool given;
    int value;
} Integer;

/* Exactly one of the targets is set. */
typedef struct {
    const char *name;
    const char *value; /* how --help shows it */
    const char *help;
    bool required;
    const char *implied; /* the value if none follows a '=', which makes it optional */

    bool *flag;
    const char **text;

    Quantity *quantity;
    Measure measure;
    bool positive;

    Integer *integer; /* from `least` to `most`, or the place of a word in `choices` */
    int least, most;
    const char *const *choices;
} Option;

typedef struct {
    const char *name, *summary;
    const char *operands; /* NULL if it reads no input */
    const char *example;
    const Option *options; /* ends with one that has no name */
    bool splits;           /* it can share a state among ranks */
} Tool;

/* A piece of an option's value. */
typedef char Word[256];

/* Cuts `text` at every `separator` into at most `most` words. Returns their number, or -1 if they do not fit.
 */
int split(Word *words, int most, const char *text, char separator);

/* Reads "VALUE" or "x=VALUE,z=VALUE" into a word per axis, leaving the others empty. Returns whether axes
 * were named. */
bool split_by_axis(Word values[3], const char *option, const char *text);

/* The choices of an option that is off (0) or on (1). */
extern const char *const switch_names[];

/* The same for other names than x, y and z. */
bool split_by_name(Word *values, const char *option, const char *text, const char *const *names);

/* The axes that an option about the grid itself may name: x, y, z, and then r. */
extern const char *const grid_option_axes[];
enum { OPTION_R = 3, OPTION_AXES };
