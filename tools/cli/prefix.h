/* Values as people write them: 0.8 µm, not 8e-07 m. */
#pragma once

typedef struct {
    double factor; /* from the value as it is to the one that is shown */
    char unit[96];
} Scale;

/* For values up to `size` in `unit`. Units that take no SI prefix stay as they are, and m⁻³ becomes cm⁻³. */
Scale scale_for(double size, const char *unit);

typedef struct {
    char text[128];
} Shown;

/* Four digits and the unit. */
Shown shown(double value, const char *unit);
