/* The Delaunay edges inside any disc connect the vertices in it. So two vertices are joined by a
 * path in the disc that has them as its diameter, and a search along links can stay in a small
 * window. */
#include "quadtree/threaded/phase.h"

#include "base/adjacency.h"
#include "base/memory.h"
#include "base/threads.h"
#include "exact/squares.h"

/* Offsets in squares: of a thread, of the disc for a thread, and of that for a crowding square. */
enum { THREAD_RANGE = 2, THREAD_WINDOW = 3, WINDOW = 9, WINDOW_WIDTH = 2 * WINDOW + 1 };

/* Four diagonals, squared, in sides. */
enum { FAMILY_CLEARANCE = 32 };

typedef struct {
    Square *squares;
    Adjacency links;
    int16_t *steps; /* of each link, from cell to cell of a board */
    Graph *threads; /* for each slice */
} PhaseScan;

static HOT_INLINE uint32_t steps_between(uint32_t a, uint32_t b) {
    return MIN(a - b, b - a);
}

static HOT_INLINE uint32_t offset_between(const Square *a, const Square *b) {
    return MAX(steps_between(a->x, b->x), steps_between(a->y, b->y));
}

static HOT_INLINE bool crowds(const Square *a, const Square *b) {
    const uint32_t x = MAX(steps_between(a->x, b->x), 1) - 1,
                   y = MAX(steps_between(a->y, b->y), 1) - 1;
    return x + y && x * x + y * y < FAMILY_CLEARANCE;
}

/* No step of up to two windows from inside one leaves a board of this width. */
enum { BOARD_WIDTH = 64, CENTRE = BOARD_WIDTH / 2 * (BOARD_WIDTH + 1) };

/* What a cell of the board is to the square in its centre. */
enum { IN_THREAD_RANGE = 1, CROWDS = 2 };

/* A square, and its cell on the board. */
typedef struct {
    Index place;
    int32_t cell;
} SquareVisit;

typedef struct {
    uint8_t offset[BOARD_WIDTH * BOARD_WIDTH]; /* from the centre; UINT8_MAX once it is seen */
    uint8_t usual[BOARD_WIDTH * BOARD_WIDTH], meaning[BOARD_WIDTH * BOARD_WIDTH];
    SquareVisit queue[WINDOW_WIDTH * WINDOW_WIDTH + 1];
} Board;

static void draw_board(Board *board) {
    const Square centre = {.x = BOARD_WIDTH / 2, .y = BOARD_WIDTH / 2};
    for (uint32_t cell = 0; cell < BOARD_WIDTH * BOARD_WIDTH; cell++) {
        const Square square = {.x = cell % BOARD_WIDTH, .y = cell / BOARD_WIDTH};
        board->offset[cell] = board->usual[cell] = (uint8_t)offset_between(&centre, &square);
        board->meaning[cell] = (uint8_t)((board->usual[cell] <= THREAD_RANGE) * IN_THREAD_RANGE +
                                         crowds(&centre, &square) * CROWDS);
    }
}

/* A link that is too long for any window leads back to its own square. */
static void measure_links(void *context, Slice slice) {
    const PhaseScan *survey = context;
    for (size_t place = slice.lo; place < slice.hi; place++) {
        Square *from = &survey->squares[place];
        for (size_t k = survey->links.start[place]; k < survey->links.start[place + 1]; k++) {
            const Square *to = &survey->squares[survey->links.to[k]];
            const uint32_t offset = offset_between(from, to),
                           step = (to->y - from->y) * BOARD_WIDTH + to->x - from->x;
            from->linked_out |= offset > 1;
            survey->steps[k] = (int16_t)(offset > 2 * WINDOW ? 0 : (int32_t)step);
        }
    }
}

/* Extends the queue to all that it reaches within a window. Whether a link leads anywhere new is
 * too even a bet for a branch. */
static HOT_INLINE Index flood(const PhaseScan *survey, Board *board, Index count, uint8_t window) {
    const size_t *start = survey->links.start;
    const Index *to = survey->links.to;
    const int16_t *steps = survey->steps;
    for (Index i = 0; i < count; i++) {
        const SquareVisit from = board->queue[i];
        for (size_t k = start[from.place], end = start[from.place + 1]; k < end; k++) {
            const int32_t cell = from.cell + steps[k];
            const uint8_t offset = board->offset[cell];
            board->queue[count] = (SquareVisit){to[k], cell};
            count += offset <= window;
            board->offset[cell] = (uint8_t)(offset | (0 - (offset <= window)));
        }
    }
    return count;
}

static bool has_crowding(const Board *board, Index count) {
    unsigned meanings = 0;
    for (Index i = 1; i < count; i++)
        meanings |= board->meaning[board->queue[i].cell];
    return meanings & CROWDS;
}

static void search_from(const PhaseScan *survey, Board *board, Index place, Graph *threads) {
    board->queue[0] = (SquareVisit){place, CENTRE};
    board->offset[CENTRE] = UINT8_MAX;
    Index count = flood(survey, board, 1, THREAD_WINDOW);
    bool crowded = has_crowding(board, count);
    if (!crowded) {
        count = flood(survey, board, count, WINDOW);
        crowded = has_crowding(board, count);
    }
    survey->squares[place].crowded = crowded;
    RESERVE(threads->edges, threads->count + count);
    for (const SquareVisit *visit = board->queue; visit < board->queue + count; visit++) {
        threads->edges[threads->count] = (Edge){place, visit->place};
        threads->count += board->meaning[visit->cell] & IN_THREAD_RANGE & (visit->place > place);
        board->offset[visit->cell] = board->usual[visit->cell];
    }
}

static void search_slice(void *context, Slice slice) {
    const PhaseScan *survey = context;
    Board board;
    draw_board(&board);
    Graph threads = {0};
    for (size_t place = slice.lo; place < slice.hi; place++)
        search_from(survey, &board, (Index)place, &threads);
    survey->threads[slice.index] = threads;
}

static void add_to_group(Group *group, const Square *squares, Index member,
                         const Index *subsquares) {
    group->first = MIN(group->first, member);
    group->subsquares += subsquares[squares[member].vertex];
    group->crowded |= squares[member].crowded;
    group->linked_out |= squares[member].linked_out;
}

static Group *find_groups(const Phase *phase, const Index *subsquares) {
    Group *groups = NEW(Group, phase->count);
    for (Index i = 0; i < phase->count; i++) {
        groups[i] = (Group){.first = i};
        add_to_group(&groups[i], phase->squares, i, subsquares);
    }
    for (size_t i = 0; i < phase->threads.count; i++) {
        const Edge thread = phase->threads.edges[i];
        if (offset_between(&phase->squares[thread.a], &phase->squares[thread.b]) <= 1) {
            add_to_group(&groups[thread.a], phase->squares, thread.b, subsquares);
            add_to_group(&groups[thread.b], phase->squares, thread.a, subsquares);
        }
    }
    return groups;
}

static Index place_of(Phase *phase, const Point *at, Level level, Index vertex, Index *place) {
    if (place[vertex] == NO_INDEX) {
        place[vertex] = phase->count;
        PUSH(phase->squares, phase->count,
             (Square){.vertex = vertex,
                      .x = interval_number(at[vertex].x, level),
                      .y = interval_number(at[vertex].y, level)});
    }
    return place[vertex];
}

Phase survey_phase(const Point *at, Level level, Graph *links, const Index *subsquares,
                   Index *place) {
    Phase phase = {.squares = NEW(Square, 0)};
    for (Edge *link = links->edges; link < links->edges + links->count; link++) {
        link->a = place_of(&phase, at, level, link->a, place);
        link->b = place_of(&phase, at, level, link->b, place);
    }
    for (Index i = 0; i < phase.count; i++)
        place[phase.squares[i].vertex] = NO_INDEX;
    PhaseScan survey = {phase.squares, adjacency_with_loops(links, phase.count),
                        NEW(int16_t, 2 * links->count + phase.count),
                        NEW(Graph, slice_count(phase.count))};
    parallel_slices(phase.count, measure_links, &survey);
    parallel_slices(phase.count, search_slice, &survey);
    release(survey.steps);
    adjacency_release(&survey.links);
    phase.threads = joined_graphs(survey.threads, slice_count(phase.count));
    phase.groups = find_groups(&phase, subsquares);
    return phase;
}

void phase_release(Phase *phase) {
    release(phase->squares);
    release(phase->groups);
    release(phase->threads.edges);
}
