#include "libcore/parallel/field_exchange.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef enum { PACK, REPLACE, ADD } Passing;

typedef struct {
    Real *values;
    size_t capacity;
    Field block;
    Passing passing;
} Message;

/* Its memory is kept from one exchange to the next. */
typedef struct FieldExchange {
    Message *messages;
    int posted, capacity;
    Ghosts ghosts[AXES][GHOST_SLOTS];
    Field store[AXES][GHOST_SLOTS][SIDES];
} FieldExchange;

Status field_exchange_create(Domain *domain)
{
    return ALLOCATE(domain->exchange, 1);
}

void field_exchange_trim(const Domain *domain)
{
    FieldExchange *exchange = domain->exchange;
    while (exchange->capacity)
        free(exchange->messages[--exchange->capacity].values);
}

void field_exchange_free(Domain *domain)
{
    FieldExchange *exchange = domain->exchange;
    if (!exchange)
        return;
    field_exchange_trim(domain);
    for (int n = 0; n < AXES * GHOST_SLOTS * SIDES; n++)
        field_free(&exchange->store[n / SIDES / GHOST_SLOTS][n / SIDES % GHOST_SLOTS][n % SIDES]);
    free(exchange->messages);
    free(exchange);
}

static void insist(const Domain *domain, Status status)
{
    if (status.error)
        domain->comm->abandon(status);
}

static Message *next_message(const Domain *domain, Field block, Passing passing)
{
    FieldExchange *exchange = domain->exchange;
    if (exchange->posted == exchange->capacity) {
        insist(domain, RESIZE(exchange->messages, exchange->capacity + 1));
        exchange->messages[exchange->capacity++] = (Message){0};
    }
    Message *message = &exchange->messages[exchange->posted++];
    if (message->capacity < field_points(&block))
        insist(domain, RESIZE(message->values, message->capacity = field_points(&block)));
    *message = (Message){message->values, message->capacity, block, passing};
    return message;
}

void field_send(const Domain *domain, int rank, Field block)
{
    if (!field_points(&block))
        return;
    const Message *message = next_message(domain, block, PACK);
    BACKEND_OF(&block)->fields->pack(message->values, &block);
    domain->comm->send(rank, message->values, sizeof(Real) * field_points(&block));
}

void field_receive(const Domain *domain, int rank, Field block, bool adds)
{
    if (field_points(&block))
        domain->comm->receive(rank, next_message(domain, block, adds ? ADD : REPLACE)->values,
                              sizeof(Real) * field_points(&block));
}

void field_exchange_finish(const Domain *domain)
{
    FieldExchange *exchange = domain->exchange;
    domain->comm->wait();
    for (int n = 0; n < exchange->posted; n++) {
        const Message *message = &exchange->messages[n];
        if (message->passing != PACK)
            BACKEND_OF(&message->block)
                ->fields->unpack(&message->block, message->values, message->passing == ADD);
    }
    exchange->posted = 0;
}

/* The part that lies `hops` parts above this rank's, or -1 beyond a wall. */
static int part_after(const Grid *grid, int a, int hops)
{
    int parts = grid->domain->parts[a], part = grid->domain->place[a] + hops;
    return axis_is_periodic(&grid->axis[a]) ? (part % parts + parts) % parts
           : part >= 0 && part < parts      ? part
                                            : -1;
}

static int points_of_part(const Grid *grid, int a, bool half, int part)
{
    const int *cut = grid->domain->cut[a];
    return min_int(cut[part + 1], axis_points(&grid->axis[a], half)) - cut[part];
}

/* Fills one side of the ghosts, and serves the ranks that fill theirs. A filter may reach past several parts.
 */
static void request_side(const Field *ghost, int depth, const Field *field, const Grid *grid, int a, int side)
{
    const Domain *domain = grid->domain;
    bool half = is_half(field->stagger, a);
    int outwards = side == LOW ? -1 : 1, held = field->size[a];
    for (int hops = 1, covered = 0, part;
         covered < depth && (part = part_after(grid, a, hops * outwards)) >= 0; hops++) {
        int count = min_int(depth - covered, points_of_part(grid, a, half, part));
        int from = side == LOW ? depth - covered - count : covered;
        field_receive(domain, domain_rank(domain, a, part), field_part(ghost, a, from, from + count), false);
        covered += count;
    }
    for (int hops = 1, covered = 0, part;
         covered < depth && (part = part_after(grid, a, -hops * outwards)) >= 0; hops++) {
        int count = min_int(depth - covered, held), from = side == LOW ? held - count : 0;
        field_send(domain, domain_rank(domain, a, part), field_part(field, a, from, from + count));
        covered += points_of_part(grid, a, half, part);
    }
}

/* A view of so many points in a block, which grows if need be. */
static Field ghost_block(const Domain *domain, Field *store, const int size[AXES], const Backend *backend)
{
    int room[AXES];
    for (int a = 0; a < AXES; a++)
        room[a] = max_int(size[a], store->size[a]);
    if (memcmp(room, store->size, sizeof room) != 0 || store->backend != backend) {
        field_free(store);
        insist(domain, field_create_block_on(store, room, backend));
    }
    Field view = *store;
    memcpy(view.size, size, sizeof view.size);
    return view;
}

const Ghosts *ghosts_request(const Field *field, const Grid *grid, int axis, int low, int high, int slot)
{
    if (!axis_is_split(&grid->axis[axis]))
        return NULL;
    FieldExchange *exchange = grid->domain->exchange;
    Ghosts *ghosts = &exchange->ghosts[axis][slot];
    ghosts->start = grid->axis[axis].start;
    for (int side = LOW; side < SIDES; side++) {
        ghosts->has_neighbour[side] = axis_has_neighbour(&grid->axis[axis], side);
        int depth = max_int(0, side == LOW ? low : high);
        /* The node on a wall lies past the last half point, so its row reaches one further. */
        int room = ghosts->has_neighbour[side] ? depth : depth + 1;
        Field block = field_part(field, axis, 0, room);
        ghosts->side[side] =
            ghost_block(grid->domain, &exchange->store[axis][slot][side], block.size, field->backend);
        request_side(&ghosts->side[side], depth, field, grid, axis, side);
    }
    return ghosts;
}

void shift_across_ranks(const Field *field, const Grid *grid)
{
    const Ghosts *ghosts = ghosts_request(field, grid, Z, 0, 1, 0);
    ghosts_await(grid);
    field_shift(field, ghosts && ghosts->has_neighbour[HIGH] ? &ghosts->side[HIGH] : NULL);
}

/* What a field has of the points from `from` up to `to`. */
static Field overlap(const Field *field, int a, int from, int to)
{
    from = max_int(0, min_int(from, field->size[a]));
    return field_part(field, a, from, max_int(from, min_int(to, field->size[a])));
}

Status field_recut(Field *field, const Grid *grid, int a, bool half, const int *cut)
{
    const Domain *domain = grid->domain;
    const int *old = domain->cut[a];
    int own = domain->place[a], points = axis_points(&grid->axis[a], half);
    Field made;
    TRY(field_create_like(&made, field, a, min_int(cut[own + 1], points) - cut[own]));
    for (int part = 0; part < domain->parts[a]; part++) {
        int rank = domain_rank(domain, a, part);
        field_send(domain, rank, overlap(field, a, cut[part] - old[own], cut[part + 1] - old[own]));
        field_receive(domain, rank, overlap(&made, a, old[part] - cut[own], old[part + 1] - cut[own]), false);
    }
    field_exchange_finish(domain);
    field_free(field);
    *field = made;
    return STATUS_OK;
}
