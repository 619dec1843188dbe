#include "libcore/maxwell/parallel_transform.h"

#include "libcore/base/memory.h"
#include "libcore/parallel/field_exchange.h"

#include <string.h>

/* Of a block that has all nodes of the axis. */
static Status transform_lines(const Field *block, const Axis *axis, int a, bool forward)
{
    Span span = span_of(axis, false);
    int from = forward ? span.first_point : span.first_mode,
        to = forward ? span.first_mode : span.first_point;
    OWNED double *line = NULL;
    TRY(ALLOCATE(line, span.count));
    fftw_plan plan =
        fftw_plan_r2r_1d(span.count, line, line, forward ? span.forward : span.backward, FFTW_ESTIMATE);
    REQUIRE(plan, "FFTW cannot transform this grid");
    const Field face = field_part(block, a, 0, 1);
    FOR_EACH_POINT(at, face.size) {
        Real *values = field_at(block, at);
        for (int n = 0; n < span.count; n++)
            line[n] = values[(from + n) * block->stride[a]];
        fftw_execute(plan);
        for (int n = 0; n < block->size[a]; n++)
            values[n * block->stride[a]] = n >= to && n < to + span.count ? (Real)line[n - to] : 0;
    }
    fftw_destroy_plan(plan);
    return STATUS_OK;
}

/* Where part n's share of the lines starts. */
static int share_start(int lines, int parts, int n)
{
    return (int)((int64_t)lines * n / parts);
}

/* Between the parts along `a`, and pencils that are whole along it and share out `other` instead. */
static void trade(const Field *pencil, const Field *field, const Domain *domain, int a, int other,
                  bool to_pencil)
{
    int parts = domain->parts[a], lines = field->size[other];
    for (int n = 0; n < parts; n++) {
        Field of_field =
            field_part(field, other, share_start(lines, parts, n), share_start(lines, parts, n + 1));
        Field of_pencil = field_part(pencil, a, domain->cut[a][n], domain->cut[a][n + 1]);
        field_send(domain, domain_rank(domain, a, n), to_pencil ? of_field : of_pencil);
        field_receive(domain, domain_rank(domain, a, n), to_pencil ? of_pencil : of_field, false);
    }
    field_exchange_finish(domain);
}

static Status transform_split(const Field *field, const Grid *grid, int a, bool forward)
{
    const Domain *domain = grid->domain;
    int other = field->size[Y] > field->size[Z - a] ? Y : Z - a, lines = field->size[other];
    int size[AXES], parts = domain->parts[a], own = domain->place[a];
    memcpy(size, field->size, sizeof size);
    size[a] = axis_points(&grid->axis[a], false);
    size[other] = share_start(lines, parts, own + 1) - share_start(lines, parts, own);
    SCOPED(field_free) Field pencil = {0};
    TRY(field_create_block(&pencil, size));
    trade(&pencil, field, domain, a, other, true);
    if (size[other])
        TRY(transform_lines(&pencil, &grid->axis[a], a, forward));
    trade(&pencil, field, domain, a, other, false);
    return STATUS_OK;
}

Status parallel_transform(const Field *field, const Grid *grid, bool forward)
{
    for (int a = grid_is_cylindrical(grid) ? Z : X; a < AXES; a++)
        if (grid->axis[a].cells)
            TRY(axis_is_split(&grid->axis[a]) ? transform_split(field, grid, a, forward)
                                              : transform_lines(field, &grid->axis[a], a, forward));
    return STATUS_OK;
}
