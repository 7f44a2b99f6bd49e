/* Clips each side's offset by the discs on the outer paths, then by the black squares. */
#include "base/memory.h"
#include "base/threads.h"
#include "region/dilation/boundary.h"
#include "region/dilation/outer_paths.h"

#include <string.h>

typedef struct {
    const Region *region;
    double radius;
    Outline outline;
    OuterPaths paths;
    Fragments *uncovered; /* for each slice of the sides */
} Dilating;

static bool may_cover(PixelSquare square, const Clip *clip) {
    const Box box = square_box(square, 0.5);
    const double x = MAX(box.low.x - clip->box.high.x, clip->box.low.x - box.high.x),
                 y = MAX(box.low.y - clip->box.high.y, clip->box.low.y - box.high.y);
    return MIN(x, y) <= 0 && MAX(x, y) <= clip->radius;
}

static void clip_by_blocks(const Region *region, Block block, PixelSquare square, Clip *clip) {
    for (unsigned k = 0; k < 4 && clip->alive; k++) {
        const Block part = region->quads[block].parts[k];
        if (part == WHITE_BLOCK || !may_cover(square_part(square, k), clip))
            continue;
        if (part == BLACK_BLOCK)
            clip_by_square(clip, square_part(square, k));
        else
            clip_by_blocks(region, part, square_part(square, k), clip);
    }
}

static void search_covers(const void *context, Clip *clip) {
    const Dilating *job = context;
    clip_by_paths(&job->paths, clip);
    clip_by_blocks(job->region, 0, region_root(job->region), clip);
}

static void clip_slice(void *context, Slice slice) {
    const Dilating *job = context;
    Clip clip = {.radius = job->radius};
    Fragments uncovered = {0};
    for (size_t i = slice.lo; i < slice.hi; i++)
        clip_side(&clip, &job->outline.sides[i], search_covers, job, &uncovered);
    job->uncovered[slice.index] = uncovered;
    release(clip.waiting.fragments);
}

static Fragments joined_fragments(Fragments *parts, size_t count) {
    Fragments all = {0};
    for (size_t i = 0; i < count; all.count += parts[i++].count) {
        RESERVE(all.fragments, all.count + parts[i].count);
        if (parts[i].count)
            memcpy(all.fragments + all.count, parts[i].fragments,
                   parts[i].count * sizeof(Fragment));
        release(parts[i].fragments);
    }
    release(parts);
    return all;
}

Boundary dilate(const Region *region, double radius) {
    Dilating job = {.region = region, .radius = radius, .outline = region_outline(region)};
    job.paths = outer_paths(&job.outline, radius);
    job.uncovered = NEW(Fragments, slice_count(job.outline.count));
    parallel_slices(job.outline.count, clip_slice, &job);
    outer_paths_release(&job.paths);
    const Fragments uncovered = joined_fragments(job.uncovered, slice_count(job.outline.count));
    const Boundary boundary = link_fragments(&uncovered, radius);
    release(uncovered.fragments);
    release(job.outline.sides);
    return boundary;
}
