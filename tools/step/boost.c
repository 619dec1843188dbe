#include "tools/step/boost.h"

#include "libcore/base/constants.h"
#include "libcore/boost/bunches.h"
#include "libcore/boost/limits.h"
#include "libcore/step/boost.h"
#include "libcore/step/timestep.h"
#include "libcore/step/window.h"
#include "tools/cli/message.h"
#include "tools/step/trapping_advice.h"

/* Of the field energy: more than the first is worth a warning, and more than the second spoils the run. */
static const double noticeable_loss = 1e-3, ruinous_loss = 0.02;

/* Rounded down to two digits. */
static double tidy(double gamma)
{
    double unit = gamma < 10 ? 0.1 : 1;
    return floor(gamma / unit + 1e-9) * unit;
}

/* A cell is then half as long as the limit allows. Past some γ, the time step shrinks as fast as the run
 * does. */
static double pick_gamma(BoostLimit limit, const State *state)
{
    const double highest = 100;
    const Grid *grid = &state->grid;
    double useful = highest;
    for (int a = X; a < Z; a++)
        if (grid->axis[a].cells)
            useful = fmin(useful, 2 * grid->axis[a].spacing / (SPEED_OF_LIGHT * state->stepping.dt));
    double gamma = tidy(fmin(M_SQRT1_2 * limit.gamma, useful));
    const char *reason = useful > M_SQRT1_2 * limit.gamma ? limit.reason
                         : useful < highest               ? "the width of the cells"
                                                          : "rounding";
    if (gamma >= least_boost)
        note("the boost is γ = %g, as far as %s allows", gamma, reason);
    else
        note("%s allows no boost, so the run stays in the laboratory frame", reason);
    return gamma;
}

static void advise_on_gamma(BoostLimit limit, double gamma)
{
    if (gamma <= 1.02 * limit.gamma)
        return;
    if (limit.gamma >= least_boost)
        warn("γ = %g is more than %s allows; --boost %g would do", gamma, limit.reason, tidy(limit.gamma));
    else
        warn("γ = %g is more than %s allows; no boost would do", gamma, limit.reason);
}

static Status judge_loss(double lost)
{
    static const char cause[] = "of the field energy is not light that goes along +z, within 1.7/γ of it and "
                                "with 4 cells or more to a wavelength";
    REQUIRE(lost < ruinous_loss,
            "%.2g%% %s, and a boost cannot take it; lower γ, or give a static field to loadfield --external",
            100 * fmin(lost, 1), cause);
    if (lost > noticeable_loss)
        warn("%.2g%% %s, and the boost leaves it out", 100 * lost, cause);
    return STATUS_OK;
}

Status boost_apply(Frame *frame, const Request *request, double duration)
{
    State *state = &frame->state;
    if (!request->picks_boost && request->boost.value < least_boost)
        return STATUS_OK;
    TRY(boost_check(state));
    TRY(timestep_check(state));
    TRY(window_check_antennas(state, duration));
    SCOPED(light_free) Light light = {0};
    BoostLimit limit;
    TRY(light_create(&light, state));
    TRY(boost_limit(&limit, state, &light, duration));
    double gamma = request->picks_boost ? pick_gamma(limit, state) : request->boost.value, lost = 0;
    if (gamma < least_boost)
        return STATUS_OK;
    advise_on_gamma(limit, gamma);
    if (state_is_in_plasma(state))
        advise_on_handover(state);
    /* With --continue, a first frame would replace the whole state of that number, likely the input. */
    frame->collection.origin = state->step;
    frame->collection.next = state->step + (request->continues && state->step > 0 && duration > 0);
    user_data_drop_variables(&frame->user_data);
    TRY(boost_state(state, &lost, &light, gamma, duration));
    return judge_loss(lost);
}

Status boost_check_restart(const State *state, const Request *request)
{
    const Laboratory *laboratory = &state->laboratory;
    double gamma = state->grid.axis[Z].boost.gamma;
    double dt = request->dt.given        ? quantity_si(request->dt, state->grid.wavelength)
                : request->courant.given ? request->courant.value * laboratory->z.spacing / SPEED_OF_LIGHT
                                         : laboratory->dt;
    REQUIRE(!request->boost.given || request->boost.value == gamma,
            "this state is boosted by γ = %g, and that cannot change", gamma);
    REQUIRE(fabs(dt / laboratory->dt - 1) < 1e-12,
            "the time step of a boosted state cannot change; it is %.4g fs", 1e15 * laboratory->dt);
    REQUIRE(!request->window.given || request->window.value == state->stepping.window_speed,
            "the window of a boosted state cannot change; it moves at %.9g c", state->stepping.window_speed);
    return STATUS_OK;
}
