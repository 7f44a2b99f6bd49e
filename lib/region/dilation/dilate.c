/* Clips each side's offset by the discs on the outer paths, then by the black squares. The fast way
 * searches for those covers from the roots of their trees. The other visits the sides in Z order,
 * and neighbours share their footholds in the trees, much as the paper's blocks hand their
 * corridors on. Both meet the covers in one order, so they round alike. */
#include "base/memory.h"
#include "base/steps.h"
#include "base/threads.h"
#include "region/dilation/boundary.h"
#include "region/dilation/outer_paths.h"

/* The trees of covers are those of the four outer paths, and this one. */
enum { SQUARES = 4, COVER_TREES = 5 };
enum { TASK_SIDES = SIZED(1 << 13, 16), SHARING_SIDES = SIZED(32, 4) };

typedef struct {
    const Region *region;
    double radius;
    bool shares_footholds;
    Outline outline;
    OuterPaths paths;
    BoxTree squares, offsets; /* for footholds only */
    Index *tasks; /* branches of the offsets, or none if the tasks are slices of the sides */
    Fragments *uncovered; /* by each task */
} Dilating;

typedef struct {
    const Dilating *job;
    Foothold footholds[COVER_TREES];
    Clip clip;
    Fragments uncovered;
} Clipping;

static const BoxTree *cover_tree(const Dilating *job, unsigned which) {
    return which == SQUARES ? &job->squares : &job->paths.trees[which];
}

static void clip_by_twig(const Dilating *job, unsigned which, const Branch *twig, Clip *clip) {
    const BoxTree *tree = cover_tree(job, which);
    for (Index i = twig->lo; i < twig->hi && clip->alive; i++) {
        if (!reaches(tree->boxes[i], tree->reach, clip->box))
            continue;
        if (which == SQUARES)
            clip_by_square(clip, tree->boxes[i]);
        else
            clip_by_corner(clip, side_corner(&job->outline.sides[tree->numbers[i]]));
    }
    count_steps(twig->hi - twig->lo);
}

static void clip_by_tree(const Clipping *run, unsigned which, Clip *clip) {
    const BoxTree *tree = cover_tree(run->job, which);
    const Foothold hold = run->footholds[which];
    for (size_t i = hold.start; i < hold.end; i++)
        for (Index next = hold.stack[i], end = tree->branches[next].after;
             next < end && clip->alive; count_steps(1)) {
            const Branch *branch = &tree->branches[next];
            const bool is_near = reaches(branch->box, tree->reach, clip->box);
            if (is_near && is_twig(tree, next))
                clip_by_twig(run->job, which, branch, clip);
            next = is_near ? next + 1 : branch->after;
        }
}

static void clip_by_blocks(const Region *region, Block block, PixelSquare square, Clip *clip) {
    for (unsigned k = 0; k < 4 && clip->alive; k++) {
        const Block part = region->quads[block].parts[k];
        if (part == WHITE_BLOCK)
            continue;
        const Box box = square_box(square_part(square, k), 0.5);
        if (!reaches(box, clip->radius, clip->box))
            continue;
        if (part == BLACK_BLOCK)
            clip_by_square(clip, box);
        else
            clip_by_blocks(region, part, square_part(square, k), clip);
    }
    count_steps(1);
}

/* Its rivals leave so little of an arc that its box meets few shadows. */
static void search_covers(const void *context, Clip *clip) {
    const Clipping *run = context;
    const Bearing own = clip->fragment.side->turn;
    clip_by_rivals(&run->job->paths, clip);
    for (Bearing turn = own; turn < own + 4; turn++)
        clip_by_tree(run, turn % 4, clip);
    if (run->job->shares_footholds)
        clip_by_tree(run, SQUARES, clip);
    else
        clip_by_blocks(run->job->region, 0, region_root(run->job->region), clip);
}

/* Each level of recursion is one of the tree of offsets. An arc is a radius wide, so boxes that
 * small shrink no further. */
static void clip_branch(Clipping *run, Index number) {
    const BoxTree *offsets = &run->job->offsets;
    const Branch *branch = &offsets->branches[number];
    Foothold outer[COVER_TREES];
    for (unsigned which = 0; which < COVER_TREES; which++) {
        outer[which] = run->footholds[which];
        run->footholds[which] =
            narrowed_foothold(cover_tree(run->job, which), outer[which], branch->box);
    }
    if (branch->hi - branch->lo <= SHARING_SIDES ||
        breadth_of(branch->box) <= 2 * run->job->radius) {
        for (Index i = branch->lo; i < branch->hi; i++)
            clip_side(&run->clip, &run->job->outline.sides[offsets->numbers[i]], search_covers, run,
                      &run->uncovered);
    } else {
        clip_branch(run, number + 1);
        clip_branch(run, offsets->branches[number + 1].after);
    }
    for (unsigned which = 0; which < COVER_TREES; which++)
        run->footholds[which] =
            (Foothold){run->footholds[which].stack, outer[which].start, outer[which].end};
}

static void clip_task(void *context, size_t task) {
    const Dilating *job = context;
    Clipping run = {.job = job, .clip.radius = job->radius};
    for (unsigned which = 0; which < COVER_TREES; which++)
        run.footholds[which] = foothold_at_root(cover_tree(job, which));
    if (job->shares_footholds)
        clip_branch(&run, job->tasks[task]);
    else
        for (size_t i = task * TASK_SIDES; i < MIN((task + 1) * TASK_SIDES, job->outline.count);
             i++)
            clip_side(&run.clip, &job->outline.sides[i], search_covers, &run, &run.uncovered);
    job->uncovered[task] = run.uncovered;
    for (unsigned which = 0; which < COVER_TREES; which++)
        release(run.footholds[which].stack);
    release(run.clip.waiting.fragments);
}

typedef struct {
    Box *boxes;
    Keyed *items;
    Index count;
} BoxList;

static void add_box(BoxList *list, Box box, uint64_t key) {
    RESERVE(list->items, list->count + 1U)[list->count] = (Keyed){key, list->count, 0};
    PUSH(list->boxes, list->count, box);
}

static void add_square(void *list, PixelSquare square) {
    const Box box = square_box(square, 0.5);
    add_box(list, box, z_key_at(box.low, 0));
}

/* The offsets of one bearing lie together, so that comes first in their keys. */
static void build_tree(void *context, size_t of_offsets) {
    Dilating *job = context;
    BoxList list = {0};
    if (!of_offsets)
        region_each_black(job->region, add_square, &list);
    for (size_t i = 0; of_offsets && i < job->outline.count; i++) {
        const Side *side = &job->outline.sides[i];
        add_box(&list, offset_box(side, job->radius),
                (uint64_t)side->turn << 62 | z_key_at(side_corner(side), 2));
    }
    *(of_offsets ? &job->offsets : &job->squares) =
        box_tree(list.boxes, list.items, list.count, of_offsets ? 0 : job->radius);
    release(list.boxes);
}

static size_t prepare_tasks(Dilating *job) {
    if (!job->shares_footholds)
        return (job->outline.count + TASK_SIDES - 1) / TASK_SIDES;
    parallel_for(2, build_tree, job);
    size_t count = 0;
    for (Index next = 0; next < job->offsets.count;) {
        const Branch *branch = &job->offsets.branches[next];
        const bool is_task = branch->hi - branch->lo <= TASK_SIDES;
        if (is_task)
            PUSH(job->tasks, count, next);
        next = is_task ? branch->after : next + 1;
    }
    return count;
}

/* In the order of their sides, which decides where each curve starts. Releases the parts. */
static Fragments joined_fragments(const Outline *outline, Fragments *parts, size_t count) {
    Keyed *order = NULL;
    size_t total = 0;
    for (Index part = 0; part < count; part++)
        for (Index i = 0; i < parts[part].count; i++)
            PUSH(order, total,
                 (Keyed){(uint64_t)(parts[part].fragments[i].side - outline->sides), part, i});
    sort_keyed(order, total);
    const Fragments all = {NEW(Fragment, total), total};
    for (size_t i = 0; i < total; i++)
        all.fragments[i] = parts[order[i].a].fragments[order[i].b];
    for (size_t part = 0; part < count; part++)
        release(parts[part].fragments);
    RELEASE_ALL(order, parts);
    return all;
}

Boundary dilate(const Region *region, double radius, bool shares_footholds) {
    Dilating job = {.region = region,
                    .radius = radius,
                    .shares_footholds = shares_footholds,
                    .outline = region_outline(region)};
    job.paths = outer_paths(&job.outline, radius);

    const size_t tasks = prepare_tasks(&job);
    job.uncovered = NEW(Fragments, tasks);
    parallel_for(tasks, clip_task, &job);
    outer_paths_release(&job.paths);
    box_tree_release(&job.squares);
    box_tree_release(&job.offsets);
    const Fragments uncovered = joined_fragments(&job.outline, job.uncovered, tasks);
    const Boundary boundary = link_fragments(&uncovered, radius);
    RELEASE_ALL(uncovered.fragments, job.outline.sides, job.tasks);
    return boundary;
}
