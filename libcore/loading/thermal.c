#include "libcore/loading/thermal.h"

/* The gamma distribution of shape halves/2, as a sum of exponentials and half a squared normal. */
static double gamma_variate(int halves, Random *random)
{
    double sum = 0;
    for (; halves >= 2; halves -= 2)
        sum -= log(random_uniform(random));
    if (halves) {
        double cosine = cos(2 * M_PI * random_uniform(random));
        sum -= log(random_uniform(random)) * cosine * cosine;
    }
    return sum;
}

/* γ - 1. With x = (γ - 1)/θ the density is exp(-x)·(1 + θx)·√x·√(2 + θx). Putting √2 + √(θx) for the last
 * factor leaves four gamma distributions, and at least 70% of their draws are kept, at any temperature
 * (Canfield, Howard and Liang, Astrophys. J. 323, 565). */
static double kinetic_energy(double theta, Random *random)
{
    double root = sqrt(theta), first = sqrt(M_PI / 2);
    const double share[4] = {first, root, 1.5 * first * theta, 2 * theta * root};
    for (;;) {
        double choice = (share[0] + share[1] + share[2] + share[3]) * random_uniform(random);
        int term = 0;
        for (; term < 3 && choice > share[term]; term++)
            choice -= share[term];
        double energy = theta * gamma_variate(3 + term, random);
        if (random_uniform(random) * (M_SQRT2 + sqrt(energy)) <= sqrt(2 + energy))
            return energy;
    }
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void thermal_momentum(double momentum[3], double theta, const double drift[3], Random *random)
{
    double u[3] = {0}, gamma = 1, boost = sqrt(1 + dot(drift, drift));
    if (theta > 0) {
        double energy = kinetic_energy(theta, random), size = sqrt(energy * (2 + energy));
        double cosine = 2 * random_uniform(random) - 1, azimuth = 2 * M_PI * random_uniform(random);
        u[0] = size * sqrt(1 - cosine * cosine) * cos(azimuth);
        u[1] = size * sqrt(1 - cosine * cosine) * sin(azimuth);
        u[2] = size * cosine;
        gamma += energy;
        /* The laboratory holds more of those that move with the drift (Zenitani, Phys. Plasmas 22, 042116).
         */
        if (-dot(u, drift) > gamma * boost * random_uniform(random))
            for (int a = 0; a < 3; a++)
                u[a] = -u[a];
    }
    double along = gamma + dot(u, drift) / (boost + 1);
    for (int a = 0; a < 3; a++)
        momentum[a] = u[a] + along * drift[a];
}

void thermal_boost(double momentum[3], double speed, Random *random)
{
    if (speed * momentum[2] > sqrt(1 + dot(momentum, momentum)) * random_uniform(random))
        momentum[2] = -momentum[2];
}
