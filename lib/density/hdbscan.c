/* Campello, Moulavi and Sander (2013), from the lowest merge up, with all merges of one height at
 * once. A component with enough rows is a cluster. It goes on as the same cluster while it takes in
 * smaller ones, and ends where it meets another cluster. Density, lambda, is 1 over the height. */
#include "base/memory.h"
#include "base/threads.h"
#include "base/union_find.h"
#include "density/clustering.h"
#include "density/timeline.h"

typedef struct {
    Index parent, size;
    double peak;      /* the density at which it came to be */
    double stability; /* until it ends, the sum of the densities at which its rows joined */
    double below;     /* the best sum of stabilities under it */
    bool has_children;
    bool has_low_children; /* they meet within the distance at which clusters are to be one */

    Index chosen; /* the selected cluster that it is or is in, or NO_INDEX */
} Condensed;

/* Of a basin while it is the root of its set. */
typedef struct {
    Index size, cluster;
    Index stamp;  /* the last group of merges that it was in */
    Index joined; /* the cluster that its set went into while it was small, or NO_INDEX */
    Index into;   /* until then the root that it went under */
    double density;
} BasinSet;

/* A set as it was before a group of merges. */
typedef struct {
    Index root, size, cluster;
} MergingSet;

typedef struct {
    Index least_size;
    SetLink *sets;
    BasinSet *roots;
    Condensed *clusters;
    Index cluster_count;
    MergingSet *parts;
    Index group;
    bool is_low; /* that group is within that distance */
    Event *events;
    double low_density; /* of the last such group, or 0 */
    Index *leaf_clusters;
    double *probabilities;
} Condensing;

static HOT_INLINE Index enter_set(Condensing *job, Index basin, size_t *parts) {
    const Index top = sets_find(job->sets, basin);
    BasinSet *root = &job->roots[top];
    if (root->stamp != job->group)
        PUSH(job->parts, (*parts), (MergingSet){top, root->size, root->cluster});
    root->stamp = job->group;
    root->cluster = NO_INDEX;
    return top;
}

static size_t merge_group(Condensing *job, const Event *events, size_t count) {
    size_t parts = 0;
    job->group++;
    for (const Event *event = events; event < events + count; event++) {
        const Index a = enter_set(job, event->basins.a, &parts),
                    b = enter_set(job, event->basins.b, &parts);
        job->roots[a].size += event->rows;
        if (a != b) {
            const Index size = job->roots[a].size + job->roots[b].size;
            job->roots[sets_link(job->sets, a, b)].size = size;
        }
    }
    return parts;
}

static Index new_cluster(Condensing *job, double density) {
    return PUSH(job->clusters, job->cluster_count,
                (Condensed){.parent = NO_INDEX, .peak = density});
}

static void end_cluster(Condensing *job, Index child, Index parent, double density) {
    INVARIANT(child < parent && job->clusters[child].parent == NO_INDEX);
    Condensed *ended = &job->clusters[child], *above = &job->clusters[parent];
    ended->parent = parent;
    ended->stability -= ended->size * density;
    above->has_children = true;
    above->has_low_children = job->is_low;
    above->below += ended->has_children ? MAX(ended->stability, ended->below) : ended->stability;
}

static void condense_group(Condensing *job, size_t count, double density) {
    const Index first_new = job->cluster_count;
    for (const MergingSet *part = job->parts; part < job->parts + count; part++) {
        Index *cluster = &job->roots[sets_find(job->sets, part->root)].cluster;
        if (part->cluster == NO_INDEX)
            continue;
        if (*cluster == NO_INDEX) {
            *cluster = part->cluster;
            continue;
        }
        if (*cluster < first_new) {
            const Index first = *cluster;
            *cluster = new_cluster(job, density);
            end_cluster(job, first, *cluster, density);
        }
        end_cluster(job, part->cluster, *cluster, density);
    }
    for (const MergingSet *part = job->parts; part < job->parts + count; part++) {
        const Index top = sets_find(job->sets, part->root);
        BasinSet *root = &job->roots[top], *own = &job->roots[part->root];
        if (root->cluster == NO_INDEX && root->size >= job->least_size)
            root->cluster = new_cluster(job, density);
        if (part->cluster == NO_INDEX) {
            own->joined = root->cluster;
            own->into = top;
            own->density = density;
        }
        if (root->cluster == NO_INDEX)
            continue;
        Condensed *cluster = &job->clusters[root->cluster];
        if (root->size > cluster->size)
            cluster->stability += (root->size - cluster->size) * density;
        cluster->size = root->size;
    }
}

static void condense(Condensing *job, size_t count, size_t low_count) {
    Event *events = job->events;
    for (size_t lo = 0, hi; lo < count; lo = hi) {
        for (hi = lo + 1; hi < count && !events[hi].is_higher;)
            hi++;
        const double density = events[lo].density;
        job->is_low = lo < low_count;
        job->low_density = job->is_low ? density : job->low_density;
        PREFETCH(&job->sets[events[MIN(lo + 24, count - 1)].basins.a]);
        PREFETCH(&job->roots[events[MIN(lo + 24, count - 1)].basins.a]);
        condense_group(job, merge_group(job, events + lo, hi - lo), density);
        for (Event *event = events + lo; event < events + hi; event++) {
            const Index top = sets_find(job->sets, event->basins.a);
            event->outcome.set = top;
            event->outcome.cluster = job->roots[top].cluster;
            event->density = density;
        }
    }
}

/* Parents come after their children, and the last is the root. Clusters that meet low are not told
 * apart, so a cluster with such children is as good as one without any (Malzer and Baum, 2020).
 * The root must be allowed, and else its children stay apart. */
static void select_clusters(const Condensing *job, Selection selection) {
    for (Index i = job->cluster_count; i-- > 0;) {
        Condensed *cluster = &job->clusters[i];
        const bool is_root = cluster->parent == NO_INDEX;
        const bool is_best = !cluster->has_children || cluster->has_low_children ||
                             (!selection.leaves && cluster->stability >= cluster->below);
        cluster->chosen = is_root ? NO_INDEX : job->clusters[cluster->parent].chosen;
        if (cluster->chosen == NO_INDEX && is_best && (!is_root || selection.allow_single))
            cluster->chosen = i;
    }
}

/* Every row is in the root, so if that is selected, only those count that reach its peak, or are
 * joined within the distance of merging. */
static void label_leaf(const Condensing *job, const Event *event) {
    BasinSet entry = {
        .joined = event->outcome.cluster, .into = event->outcome.set, .density = event->density};
    while (entry.joined == NO_INDEX)
        entry = job->roots[entry.into];
    const Index chosen = job->clusters[entry.joined].chosen;
    if (chosen == NO_INDEX)
        return;
    const double peak = job->clusters[chosen].peak;
    if (chosen == job->cluster_count - 1 && entry.density < peak &&
        !(job->low_density > 0 && entry.density >= job->low_density))
        return;
    job->leaf_clusters[event->leaf] = chosen;
    job->probabilities[event->leaf] = entry.density < peak ? entry.density / peak : 1;
}

static void label_leaves(void *context, Slice slice) {
    const Condensing *job = context;
    for (size_t i = slice.lo; i < slice.hi; i++)
        if (job->events[i].leaf != NO_INDEX)
            label_leaf(job, &job->events[i]);
}

Clustering hdbscan(const Sites *sites, Cells *cells, Selection selection) {
    const bool has_enough = sites->count >= MAX(selection.min_cluster_size, selection.min_samples);
    const Timeline timeline =
        has_enough
            ? reachability_timeline(sites, cells, selection.min_samples, selection.merge_within)
            : (Timeline){0};
    Condensing job = {.least_size = selection.min_cluster_size,
                      .sets = sets_new(timeline.basin_count),
                      .roots = NEW(BasinSet, timeline.basin_count),
                      .clusters = NEW(Condensed, 1),
                      .events = timeline.events,
                      .leaf_clusters = new_unset_indices(cells->tree->leaf_count),
                      .probabilities = NEW_ZEROED(double, cells->tree->leaf_count)};
    for (Index basin = 0; basin < timeline.basin_count; basin++)
        job.roots[basin] = (BasinSet){.size = 0,
                                      .cluster = NO_INDEX,
                                      .stamp = 0,
                                      .joined = NO_INDEX,
                                      .into = basin,
                                      .density = 0};
    condense(&job, timeline.count, timeline.low_count);
    select_clusters(&job, selection);
    parallel_slices(timeline.count, label_leaves, &job);
    RELEASE_ALL(job.events, job.sets, job.roots, job.clusters, job.parts);
    return clustering_of_leaves(sites, cells->tree, job.leaf_clusters, job.probabilities);
}
