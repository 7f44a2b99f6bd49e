/* Neighbours in Z order share one walk through the tree, each in its own lane. Their lists are kept
 * sorted by minima and maxima, with no branches. An item is a squared distance as a float, whose
 * lowest bits name the entry.
 *
 * Rounding is far finer than what is left of the float, so items two units apart are in the true
 * order. All that is within one unit of a list's end is kept, and near ties are settled exactly. */
#include "proximity/packets.h"

#ifdef HAVE_AVX2
#include "base/memory.h"
#include "base/steps.h"
#include "base/vectors.h"
#include "exact/squares.h"
#include "proximity/shortlist.h"

enum {
    LANES = 8,
    UNIT = WIDTH == 2   ? 1 << 9
           : WIDTH == 3 ? 1 << 10
                        : 1 << 11,          /* and so many entries can be named */
    BUCKET = SIZED(WIDTH > 3 ? 32 : 20, 4), /* a node with fewer leaves is not opened */
    BUDGET = SIZED(WIDTH == 2 ? 256 : 1 << (WIDTH + 7), 30), /* of boxes to test */
    DEEPEST = SPLIT_RANKS + 1
};

typedef union {
    __m256i all;
    int32_t of[LANES];
} Items;

typedef struct {
    Doubles queries[WIDTH][2]; /* each coordinate, times `scale` */
    Items limit;               /* a greater item is surely not in the lane's list */
    Items slots[WIDEST_PACKET_LIST + 1], kept[UNIT];
    Index entries[UNIT], kept_count;
    const Cells *cells;
    const Nearest *nearest;
    double scale;
    Node seeds; /* leaves that are offered first */
    int budget;
} Packet;

/* Adds the squares of one more axis to the sums of all lanes. */
static WITH_AVX2 HOT_INLINE void add_squares(Doubles sums[2], int axis, Doubles low, Doubles high) {
    sums[0] = axis ? _mm256_fmadd_pd(low, low, sums[0]) : _mm256_mul_pd(low, low);
    sums[1] = axis ? _mm256_fmadd_pd(high, high, sums[1]) : _mm256_mul_pd(high, high);
}

static WITH_AVX2 HOT_INLINE __m256i items_of(const Doubles sums[2]) {
    return _mm256_castps_si256(_mm256_set_m128(_mm256_cvtpd_ps(sums[1]), _mm256_cvtpd_ps(sums[0])));
}

static WITH_AVX2 HOT_INLINE __m256i items_to_point(const Packet *packet, const Point *p) {
    Doubles sums[2] = {0};
    EACH_AXIS (k) {
        const Doubles place = in_all(AXIS(*p, k) * packet->scale);
        add_squares(sums, k, place - packet->queries[k][0], place - packet->queries[k][1]);
    }
    return items_of(sums);
}

static WITH_AVX2 HOT_INLINE Doubles gaps_to(Doubles places, Doubles low, Doubles high) {
    return places - _mm256_max_pd(_mm256_min_pd(places, high), low);
}

static WITH_AVX2 HOT_INLINE __m256i items_to_box(const Packet *packet, const Box *box) {
    Doubles sums[2] = {0};
    EACH_AXIS (k) {
        const Doubles low = in_all(AXIS(box->low, k) * packet->scale),
                      high = in_all(AXIS(box->high, k) * packet->scale);
        add_squares(sums, k, gaps_to(packet->queries[k][0], low, high),
                    gaps_to(packet->queries[k][1], low, high));
    }
    return items_of(sums);
}

static WITH_AVX2 HOT_INLINE bool any_lane_wants(const Packet *packet, __m256i items) {
    return _mm256_movemask_epi8(_mm256_cmpgt_epi32(items, packet->limit.all)) != -1;
}

/* The greatest item that may be a near tie with these. */
static WITH_AVX2 HOT_INLINE __m256i limit_of(__m256i items) {
    return _mm256_add_epi32(_mm256_or_si256(items, _mm256_set1_epi32(UNIT - 1)),
                            _mm256_set1_epi32(UNIT));
}

static WITH_AVX2 HOT_INLINE __m256i named(__m256i items, Index name) {
    return _mm256_or_si256(_mm256_and_si256(items, _mm256_set1_epi32(-UNIT)),
                           _mm256_set1_epi32((int)name));
}

static WITH_AVX2 HOT_INLINE void insert_items(Packet *packet, __m256i items) {
    const Index width = packet->nearest->width;
    UNROLLED
    for (Index slot = 0; slot <= width; slot++) {
        const __m256i held = packet->slots[slot].all;
        packet->slots[slot].all = _mm256_min_epi32(held, items);
        items = _mm256_max_epi32(held, items);
    }
}

static WITH_AVX2 void offer_leaves(Packet *packet, Index lo, Index hi) {
    const Nearest *nearest = packet->nearest;
    const Index start = nearest->first_entry[lo], end = nearest->first_entry[hi],
                first = packet->kept_count, width = nearest->width;
    if (first + (end - start) > UNIT) {
        packet->budget = -1;
        return;
    }
    Index count = first;
    for (Index entry = start; entry < end; entry++) {
        const __m256i items = items_to_point(packet, &nearest->at[entry]);
        packet->kept[count].all = items;
        packet->entries[count] = entry;
        count += any_lane_wants(packet, items);
    }
    for (Index i = first; i < count; i++) {
        packet->kept[i].all = named(packet->kept[i].all, i);
        insert_items(packet, packet->kept[i].all);
    }
    packet->kept_count = count;
    packet->limit.all = limit_of(packet->slots[width - 1].all);
    count_steps(end - start);
}

/* Searches the children of a node, but for one. */
static WITH_AVX2 void search_children(Packet *packet, Ref node, Ref searched) {
    const Cells *cells = packet->cells;
    const Ref *children = children_of(cells, &cells->cells[node]);
    const Index count = child_count(&cells->cells[node]);
    packet->budget -= (int)count;
    unsigned wanted = 0;
    for (Index k = 0; k < (WIDTH == 2 ? 4 : count); k++) { /* in the plane most have about four */
        const Ref child = children[MIN(k, count - 1)];
        wanted |=
            (unsigned)(any_lane_wants(packet, items_to_box(packet, &cells->cells[child].box)) &
                       (child != searched))
            << k;
    }
    for (wanted &= (1U << count) - 1; wanted && packet->budget >= 0; wanted &= wanted - 1) {
        const Ref child = children[lowest_bit(wanted)];
        const Node span = tree_span(cells->tree, child), seeds = packet->seeds;
        const Index lo = span.lo < seeds.lo ? span.lo : MAX(span.lo, seeds.hi),
                    hi = span.hi > seeds.hi ? span.hi : MIN(span.hi, seeds.lo);
        if (lo >= hi)
            continue;
        if (hi - lo >= BUCKET || (lo < seeds.lo && hi > seeds.hi))
            search_children(packet, child, NO_INDEX);
        else
            offer_leaves(packet, lo, hi);
    }
}

/* The greatest of the limits, as a squared distance times the squared scale. */
static WITH_AVX2 HOT_INLINE float widest_limit(const Packet *packet) {
    int32_t greatest = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        greatest = MAX(greatest, packet->limit.of[lane]);
    float square;
    memcpy(&square, &greatest, sizeof square);
    return square;
}

/* Whether a node's square holds all that a lane could still want. */
static WITH_AVX2 bool holds_all_wanted(const Packet *packet, Ref node, const Box *queries) {
    const float square = widest_limit(packet);
    return square < FLT_MAX && cell_encloses(packet->cells, node,
                                             box_grown(queries, (sqrt((double)square) + 0x1p-52) *
                                                                    1.01 / packet->scale));
}

/* False if the queries cannot be brought to a scale where their distances are about 1. */
static WITH_AVX2 bool start_packet(Packet *packet, Node leaves, Box *bounds) {
    const Point *at = packet->cells->leaves;
    const Index width = packet->nearest->width;
    Point places[LANES];
    *bounds = box_of_point(at[leaves.lo]);
    for (Index lane = 0; lane < LANES; lane++) {
        places[lane] = at[MIN(leaves.lo + lane, leaves.hi - 1)];
        *bounds = box_union(*bounds, box_of_point(places[lane]));
    }
    const double size = longer_side(vector_between(bounds->low, bounds->high));
    packet->scale = scale_to_unit(size);
    if (!(size > 0x1p-960 && size < 0x1p960 && longer_side(*places) * packet->scale < 0x1p500))
        return false;
    const Doubles scale = in_all(packet->scale);
    for (size_t half = 0; half < 2; half++) {
        const Point *p = places + 4 * half;
        EACH_AXIS (k)
            packet->queries[k][half] =
                _mm256_set_pd(AXIS(p[3], k), AXIS(p[2], k), AXIS(p[1], k), AXIS(p[0], k)) * scale;
    }
    packet->limit.all = _mm256_set1_epi32(INT32_MAX - 2 * UNIT);
    for (Index slot = 0; slot <= width; slot++)
        packet->slots[slot] = packet->limit;
    packet->kept_count = 0;
    packet->budget = BUDGET;
    packet->seeds = (Node){leaves.lo - MIN(leaves.lo, width),
                           MIN(leaves.hi + width, packet->cells->tree->leaf_count), 0};
    return true;
}

/* `path` leads from the root to a node around the leaves. False if the search was given up. */
static WITH_AVX2 bool search_packet(Packet *packet, Node leaves, const Ref *path, size_t depth) {
    Box bounds;
    if (!start_packet(packet, leaves, &bounds))
        return false;
    offer_leaves(packet, packet->seeds.lo, packet->seeds.hi);
    for (Ref searched = NO_INDEX; packet->budget >= 0; searched = path[depth--]) {
        search_children(packet, path[depth], searched);
        if (!depth || holds_all_wanted(packet, path[depth], &bounds))
            break;
    }
    count_steps((uint64_t)(BUDGET - packet->budget));
    return packet->budget >= 0;
}

static WITH_AVX2 void settle_ties(const Packet *packet, Index lane, Index leaf, Shortlist *list) {
    const Nearest *nearest = packet->nearest;
    const Index query = nearest->first_entry[leaf], width = nearest->width;
    list->count = 0;
    list->bound = NO_BOUND;
    for (Index slot = 0; slot < width; slot++)
        shortlist_offer(list, keyed_edge(nearest->at, query,
                                         packet->entries[packet->slots[slot].of[lane] % UNIT]));
    const int32_t last = packet->slots[width - 1].of[lane], limit = packet->limit.of[lane];
    for (Index i = 0; packet->slots[width].of[lane] <= limit && i < packet->kept_count; i++)
        if (packet->kept[i].of[lane] > last && packet->kept[i].of[lane] <= limit)
            shortlist_offer(list, keyed_edge(nearest->at, query, packet->entries[i]));
}

/* On a lattice ties are the rule. Squares below 2^12 units, which is 2^-36 of the exact keys'
 * limit, leave the bits of the names free, and so items that differ only there are true ties. */
static WITH_AVX2 bool has_exact_items(const Packet *packet) {
    const double square = widest_limit(packet) / packet->scale / packet->scale;
    return is_trusty_square(square) &&
           key_of_square(square) + ((LengthKey)36 << KEY_MANTISSA_BITS) <
               packet->cells->exact_below;
}

/* Names the entries that are still wanted in the order of their rows, and sorts the lists again. */
static WITH_AVX2 void rename_by_rows(Packet *packet) {
    Index entries[UNIT], count = 0;
    int32_t rows[UNIT + LANES];
    for (Index i = 0; i < packet->kept_count; i++) {
        packet->kept[count] = packet->kept[i];
        entries[count] = packet->entries[i];
        rows[count] = (int32_t)packet->nearest->number[entries[count]];
        count += any_lane_wants(packet, packet->kept[i].all);
    }
    _mm256_storeu_si256((__m256i *)&rows[count], _mm256_set1_epi32(INT32_MAX));
    for (Index slot = 0; slot <= packet->nearest->width; slot++)
        packet->slots[slot].all = _mm256_set1_epi32(INT32_MAX);
    for (Index i = 0; i < count; i++) {
        Index name = 0;
        for (Index k = 0; k < count; k += LANES)
            name += (Index)_mm_popcnt_u32(
                (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(
                    _mm256_set1_epi32(rows[i]), _mm256_loadu_si256((const __m256i *)&rows[k])))));
        packet->entries[name] = entries[i];
        insert_items(packet, named(packet->kept[i].all, name));
    }
}

static WITH_AVX2 void take_lists(Packet *packet, Node leaves, Shortlist *scratch, Index *lists) {
    const Index width = packet->nearest->width;
    Items clear = {_mm256_set1_epi32(-1)};
    for (Index slot = 0; slot < width; slot++)
        clear.all =
            _mm256_and_si256(clear.all, _mm256_cmpgt_epi32(packet->slots[slot + 1].all,
                                                           limit_of(packet->slots[slot].all)));
    if (_mm256_movemask_epi8(clear.all) != -1 && has_exact_items(packet)) {
        rename_by_rows(packet);
        clear.all = _mm256_set1_epi32(-1);
    }
    for (Index lane = 0; lane < leaves.hi - leaves.lo; lane++, lists += width) {
        if (clear.of[lane]) {
            for (Index slot = 0; slot < width; slot++)
                lists[slot] = packet->entries[packet->slots[slot].of[lane] & (UNIT - 1)];
        } else {
            settle_ties(packet, lane, leaves.lo + lane, scratch);
            take_best(scratch, lists);
        }
    }
}

static bool spans(const Cells *cells, Ref ref, Node leaves) {
    const Node span = tree_span(cells->tree, ref);
    return span.lo <= leaves.lo && leaves.hi <= span.hi && span.hi - span.lo >= BUCKET;
}

/* Moves the path's end to the lowest large node around the leaves, and returns its depth. */
static size_t follow_leaves(const Cells *cells, Node leaves, Ref *path, size_t depth) {
    while (depth && !spans(cells, path[depth], leaves))
        depth--;
    for (Index k = 0; k < child_count(&cells->cells[path[depth]]);) {
        const Ref child = children_of(cells, &cells->cells[path[depth]])[k++];
        if (spans(cells, child, leaves)) {
            path[++depth] = child;
            k = 0;
        }
    }
    return depth;
}

WITH_AVX2 void search_packets(const Cells *cells, const Nearest *nearest, Slice slice,
                              Index *lists) {
    const Index width = nearest->width;
    Packet packet = {.cells = cells, .nearest = nearest};
    KeyedEdge best[WIDEST_PACKET_LIST + 1];
    Shortlist scratch = {&(Metric){nearest->at, nearest->number, cells->exact_below}, best, width,
                         0, 0};
    Ref path[DEEPEST] = {root_cell(cells)};
    for (size_t lo = slice.lo, depth = 0; lo < slice.hi; lo += LANES, lists += LANES * width) {
        const Node leaves = {(Index)lo, (Index)MIN(lo + LANES, slice.hi), 0};
        depth = cells->tree->node_count ? follow_leaves(cells, leaves, path, depth) : 0;
        if (search_packet(&packet, leaves, path, depth))
            take_lists(&packet, leaves, &scratch, lists);
        else
            for (size_t lane = 0; lane < leaves.hi - leaves.lo; lane++)
                lists[lane * width] = NO_INDEX;
    }
}

#endif
