#include "libcore/self_field/self_field.h"

#include "libcore/self_field/group_field.h"
#include "libcore/state/gauss.h"

typedef struct {
    State *state;
    bool grounded;
    double allowed;
    Field residual; /* the charge that has no field, less that which has been put down to a species */
    bool moves[MAX_SPECIES];
    double missing[MAX_SPECIES]; /* the fraction of each species that has no field */
    bool cancelled[MAX_SPECIES]; /* the charges of these add up to nothing, so Gauss's law cannot tell */
} Survey;

static void survey_free(Survey *survey)
{
    field_free(&survey->residual);
}

static double overlap(const Field *a, const Field *b, const Grid *grid)
{
    double sum = 0;
    FOR_EACH_POINT(at, a->size)
        sum += (double)*field_at(a, at) * *field_at(b, at);
    return grid_sum(grid, sum);
}

static bool is_negligible(const Field *charge, const Survey *survey)
{
    return grid_maximum(&survey->state->grid, field_peak(charge)) <= survey->allowed;
}

/* Where it can be compared with the residual. */
static Status confined_charge(Field *charge, const State *state, int s)
{
    TRY(gauss_charge(charge, state, &state->species[s]));
    gauss_confine(charge, state);
    return STATUS_OK;
}

static bool is_bare(const Species *species)
{
    return species->recipe.bare && species_source(species) != 0;
}

/* Every solution serves all the species so far, so those without a field are the last ones loaded. This finds
 * the number of them that fits the residual best, which works also for species with one and the same profile.
 */
static Status find_latest(Survey *survey)
{
    const State *state = survey->state;
    const Grid *grid = &state->grid;
    SCOPED(field_free) Field pending = {0};
    TRY(field_create(&pending, grid, ON_NODES));
    for (int s = state->species_count - 1, end = state->species_count; s >= 0; s--) {
        if (!is_bare(&state->species[s]))
            continue;
        SCOPED(field_free) Field charge = {0};
        TRY(confined_charge(&charge, state, s));
        field_add(&pending, 1, &charge);
        bool cancels = is_negligible(&pending, survey);
        bool fits =
            !cancels && 2 * overlap(&pending, &survey->residual, grid) > overlap(&pending, &pending, grid);
        for (int n = s; n < end && (cancels || fits); n++) {
            survey->cancelled[n] = cancels && is_bare(&state->species[n]);
            survey->missing[n] = fits && is_bare(&state->species[n]);
        }
        if (fits) {
            field_add(&survey->residual, -1, &pending);
            field_clear(&pending);
            end = s;
        }
    }
    return STATUS_OK;
}

/* An edit may have changed a species' weights or taken its background, which leaves a residual of its very
 * shape, or have moved it away from its field. */
static Status find_edited(Survey *survey)
{
    const State *state = survey->state;
    const Grid *grid = &state->grid;
    for (int s = 0; s < state->species_count && !is_negligible(&survey->residual, survey); s++) {
        if (!survey->moves[s])
            continue;
        SCOPED(field_free) Field charge = {0};
        TRY(confined_charge(&charge, state, s));
        double common = overlap(&charge, &survey->residual, grid);
        double fraction = common / fmax(overlap(&charge, &charge, grid), DBL_MIN);
        bool same_shape =
            fraction * common > (1 - 1e-6) * overlap(&survey->residual, &survey->residual, grid);
        bool bare = state->species[s].recipe.bare;
        if (same_shape ? !bare && fraction < 0 : !bare || survey->missing[s] != 0 || fraction <= 0.5)
            continue;
        fraction = same_shape ? fraction : 1;
        survey->missing[s] += fraction;
        survey->cancelled[s] = false;
        field_add(&survey->residual, (Real)-fraction, &charge);
    }
    return STATUS_OK;
}

/* Adds the fields of a species' groups to the state, or only their B to `apart` if that is given. */
static Status add_species_field(const Survey *survey, int s, double fraction, const Field apart[COMPONENTS])
{
    State *state = survey->state;
    VelocityGroups groups;
    velocity_groups_find(&groups, &state->species[s], &state->grid);
    for (const VelocityGroup *group = groups.group; group < groups.group + groups.count; group++) {
        if (!group_moves(group))
            continue;
        SCOPED(components_free) Field field[COMPONENTS] = {0};
        TRY(group_field_create(field, state,
                               &(MovingCharge){group, fraction, survey->allowed, survey->grounded}));
        if (!apart)
            TRY(group_field_add(state, field, group->velocity));
        for (int c = BX; c < COMPONENTS && apart; c++)
            field_add(&apart[c], 1, &field[c]);
    }
    return STATUS_OK;
}

static Status magnetic_create(Field field[COMPONENTS], const Grid *grid)
{
    for (int c = BX; c < COMPONENTS; c++)
        TRY(field_create(&field[c], grid, yee_stagger(c)));
    return STATUS_OK;
}

/* Whether the state's B holds any of this one. */
static bool holds_some(const State *state, const Field field[COMPONENTS])
{
    double common = 0, whole = 0;
    for (int c = BX; c < COMPONENTS; c++) {
        common += overlap(&field[c], &state->field[c], &state->grid);
        whole += overlap(&field[c], &field[c], &state->grid);
    }
    return fabs(common) > 0.01 * whole;
}

/* Where currents cancel, rounding leaves a B that is worth no more than the allowed residual. */
static bool is_only_rounding(const Field field[COMPONENTS], const Survey *survey)
{
    const Grid *grid = &survey->state->grid;
    double peak = 0, length = 0;
    for (int c = BX; c < COMPONENTS; c++)
        peak = fmax(peak, field_peak(&field[c]));
    FOR_EACH_AXIS(a, grid)
        length += grid->axis[a].cells * grid_spacing(grid, a);
    return grid_maximum(grid, peak) <= survey->allowed * length;
}

/* Charges that cancel may still carry a current. They surely lack their field only if they have not been
 * advanced, and the state has none of the B of any of them, or of their sum. */
static Status judge_cancelled(Survey *survey)
{
    const State *state = survey->state;
    bool any_moves = false;
    for (int s = 0; s < state->species_count; s++) {
        if (survey->cancelled[s] && state->species[s].momentum_offset != 0)
            return STATUS_OK;
        any_moves |= survey->cancelled[s] && survey->moves[s];
    }
    if (!any_moves)
        return STATUS_OK;
    SCOPED(components_free) Field sum[COMPONENTS] = {0};
    TRY(magnetic_create(sum, &state->grid));
    for (int s = 0; s < state->species_count; s++) {
        if (!survey->cancelled[s] || !survey->moves[s])
            continue;
        SCOPED(components_free) Field own[COMPONENTS] = {0};
        TRY(magnetic_create(own, &state->grid));
        TRY(add_species_field(survey, s, 1, own));
        if (!is_only_rounding(own, survey) && holds_some(state, own))
            return STATUS_OK;
        for (int c = BX; c < COMPONENTS; c++)
            field_add(&sum[c], 1, &own[c]);
    }
    if (!is_only_rounding(sum, survey) && !holds_some(state, sum))
        for (int s = 0; s < state->species_count; s++)
            survey->missing[s] += survey->cancelled[s];
    return STATUS_OK;
}

/* In 1D, a motion along z changes no field. */
static bool has_moving_field(const Species *species, const Grid *grid)
{
    if (species_source(species) == 0)
        return false;
    VelocityGroups groups;
    velocity_groups_find(&groups, species, grid);
    for (const VelocityGroup *group = groups.group; group < groups.group + groups.count; group++)
        if (group->velocity[X] != 0 || group->velocity[Y] != 0 ||
            (group->velocity[Z] != 0 && grid_dimensions(grid) > 1))
            return true;
    return false;
}

Status self_fields_add(bool *added, State *state, double tolerance, bool grounded)
{
    SCOPED(survey_free) Survey survey = {.state = state, .grounded = grounded};
    bool any_moves = false;
    for (int s = 0; s < state->species_count; s++)
        any_moves |= survey.moves[s] = has_moving_field(&state->species[s], &state->grid);
    if (!any_moves)
        return STATUS_OK;
    TRY(gauss_residual(&survey.residual, &survey.allowed, state, tolerance));
    if (is_negligible(&survey.residual, &survey))
        field_clear(&survey.residual);
    TRY(find_latest(&survey));
    TRY(find_edited(&survey));
    field_free(&survey.residual);
    TRY(judge_cancelled(&survey));
    for (int s = 0; s < state->species_count; s++)
        if (survey.moves[s] && survey.missing[s] != 0) {
            TRY(add_species_field(&survey, s, survey.missing[s], NULL));
            *added = true;
        }
    return STATUS_OK;
}
