/* Callahan and Kosaraju (1995). If b is among the k nearest of a, the pair that parts them has at
 * most k points on a's side, since those are all nearer. So each node collects the points of the
 * small sides that it is paired with, and hands these seekers down to its leaves, which offer
 * themselves. A seeker is dropped at a node once k others are nearer to it than the node is. In
 * each narrow cone around the node the k nearest seekers do that to nearly all the rest, so a node
 * keeps O(k). */
#include "base/memory.h"
#include "base/steps.h"
#include "emst/staircase.h"
#include "proximity/nearest.h"
#include "proximity/shortlist.h"

/* Which of some cones around one box has the other. In the plane they are eight sectors. In space
 * the signs and the longest axis of the direction make 24. */
enum { CONE_BITS = WIDTH == 2 ? 3 : WIDTH + 2 };

static uint64_t cone_between(const Box *from, const Box *to) {
#if WIDTH == 2
    return sector_between(from, to) / (SECTORS >> CONE_BITS);
#else
    const Point way = scaled_vector(box_centre(*from), box_centre(*to), &(int){0});
    uint64_t signs = 0, longest = 0;
    EACH_AXIS (k) {
        signs = 2 * signs + (AXIS(way, k) < 0);
        longest = fabs(AXIS(way, k)) > fabs(AXIS(way, longest)) ? (uint64_t)k : longest;
    }
    return 4 * signs + longest;
#endif
}

/* A leaf that may have one of its nearest under a node, as seen from that node. */
typedef union {
    struct {
        uint64_t cone_and_gap; /* the cone has the highest bits */
        Index leaf;
    };
    Keyed keyed;
} SeekingLeaf;

typedef struct {
    const Cells *cells;
    const Nearest *nearest;
    Shortlist *lists; /* of each leaf */
    size_t *end;      /* of each Ref's small partners */
    Ref *partners;
    SeekingLeaf *seekers; /* those of each node on the present path, one after the other */
    size_t seeker_count;
} PairDescent;

static void file_small_sides(PairDescent *job, const Graph *pairs) {
    const size_t refs = (size_t)job->cells->tree->leaf_count + job->cells->tree->node_count;
    job->end = NEW_ZEROED(size_t, refs);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < 2 * pairs->count; i++) {
            const Edge pair = pairs->edges[i / 2];
            const Ref side = i % 2 ? pair.a : pair.b, other = pair.a ^ pair.b ^ side;
            if (job->cells->cells[side].size >= job->nearest->width)
                continue;
            if (pass)
                job->partners[job->end[other]] = side;
            job->end[other]++;
        }
        if (!pass)
            job->partners = NEW(Ref, counts_to_starts(job->end, refs));
    }
    count_steps(pairs->count);
}

static void offer_leaf(const PairDescent *job, Index seeker, Index leaf) {
    const Index *first = job->nearest->first_entry;
    for (Index entry = first[leaf]; entry < first[leaf + 1]; entry++)
        shortlist_offer(&job->lists[seeker], keyed_edge(job->nearest->at, first[seeker], entry));
}

static void admit_seeker(PairDescent *job, Index seeker, Ref ref) {
    const Cell *cells = job->cells->cells;
    const LengthKey gap = gap_key(&cells[seeker].box, &cells[ref].box);
    count_steps(1);
    if (surely_shorter(job->lists[seeker].bound, gap))
        return;
    if (cells[ref].size == 1) {
        offer_leaf(job, seeker, ref);
        return;
    }
    const uint64_t cone = cone_between(&cells[ref].box, &cells[seeker].box);
    PUSH(
        job->seekers, job->seeker_count,
        (SeekingLeaf){.cone_and_gap = cone << (64 - CONE_BITS) | gap >> CONE_BITS, .leaf = seeker});
}

static bool is_shielded(const PairDescent *job, Index seeker, const SeekingLeaf *shields, Ref ref) {
    const Cell *cells = job->cells->cells;
    const Length gap = gap_length(&cells[seeker].box, &cells[ref].box);
    for (Index i = 0; i + 1 < job->nearest->width; i++) {
        const Length other = gap_length(&cells[seeker].box, &cells[shields[i].leaf].box);
        count_steps(1);
        if (compare_keyed_lengths(&other, &gap) >= 0)
            return false;
    }
    return true;
}

static void drop_shielded(PairDescent *job, size_t start, Ref ref) {
    SeekingLeaf *seekers = job->seekers;
    size_t kept = start, cone_start = start;
    sort_keyed(AS_KEYED(seekers + start), job->seeker_count - start);
    for (size_t i = start; i < job->seeker_count; i++) {
        if (kept > start &&
            (seekers[i].cone_and_gap ^ seekers[kept - 1].cone_and_gap) >> (64 - CONE_BITS))
            cone_start = kept;
        if (kept - cone_start + 1 < job->nearest->width ||
            !is_shielded(job, seekers[i].leaf, seekers + cone_start, ref))
            seekers[kept++] = seekers[i];
    }
    job->seeker_count = kept;
}

/* The parent's seekers are last, from `inherited` on. Each call goes down one level. */
static void descend(PairDescent *job, Ref ref, size_t inherited) {
    const Cell *cell = &job->cells->cells[ref];
    const size_t start = job->seeker_count;
    for (size_t i = inherited; i < start; i++)
        admit_seeker(job, job->seekers[i].leaf, ref);
    for (size_t i = ref ? job->end[ref - 1] : 0; i < job->end[ref]; i++) {
        const Node span = tree_span(job->cells->tree, job->partners[i]);
        for (Index leaf = span.lo; leaf < span.hi; leaf++)
            admit_seeker(job, leaf, ref);
    }
    if (cell->size == 1)
        return;
    drop_shielded(job, start, ref);
    for (Index k = 0; k < child_count(cell); k++)
        descend(job, children_of(job->cells, cell)[k], start);
    job->seeker_count = start;
}

Nearest nearest_from_pairs(const Sites *sites, const Cells *cells, const Graph *pairs, Index k) {
    const Nearest nearest = nearest_new(sites, cells, k);
    const Index leaves = cells->tree->leaf_count;
    const Metric metric = {nearest.at, nearest.number, cells->exact_below};
    KeyedEdge *room = NEW(KeyedEdge, (size_t)leaves * (nearest.width + 1));
    PairDescent job = {.cells = cells,
                       .nearest = &nearest,
                       .lists = NEW(Shortlist, leaves),
                       .seekers = NEW(SeekingLeaf, 0)};
    for (Index leaf = 0; leaf < leaves; leaf++) {
        job.lists[leaf] = (Shortlist){&metric, room + (size_t)leaf * (nearest.width + 1),
                                      nearest.width, 0, NO_BOUND};
        offer_leaf(&job, leaf, leaf);
    }
    file_small_sides(&job, pairs);
    if (leaves > 1)
        descend(&job, leaves, 0);
    for (Index leaf = 0; leaf < leaves; leaf++)
        take_best(&job.lists[leaf], nearest.lists + (size_t)leaf * nearest.width);
    release(room);
    release(job.lists);
    release(job.end);
    release(job.partners);
    release(job.seekers);
    return nearest;
}
