#include "delaunay/constrained/bad_faces.h"

#include "base/memory.h"
#include "base/sort.h"

enum {
    SIZE_COUNT = 1 << SIDE_SIZE_BITS,
    BAND_SIZES = 16,
    BATCH_FACES = SIZED(512, 4),
    CROWDED_SHELF = SIZED(512, 2)
};

BadQueue bad_queue_new(const Mesh *mesh) {
    return (BadQueue){.mesh = mesh,
                      .bands = NEW_ZEROED(Shelf, SIZE_COUNT / BAND_SIZES),
                      .shelves = NEW_ZEROED(Shelf, SIZE_COUNT),
                      .lowest = SIZE_COUNT};
}

void bad_queue_add(BadQueue *queue, BadFace bad) {
    const bool is_due = bad.size / BAND_SIZES < queue->band;
    Shelf *shelf = is_due ? &queue->shelves[bad.size] : &queue->bands[bad.size / BAND_SIZES];
    PUSH(shelf->faces, shelf->count, bad);
    queue->lowest = is_due ? MIN(queue->lowest, bad.size) : queue->lowest;
}

static bool is_current(const Mesh *mesh, BadFace bad) {
    return origin_of(mesh, bad.edge) == bad.origin && target_of(mesh, bad.edge) == bad.target &&
           apex_of(mesh, bad.edge) == bad.apex;
}

/* The last of a shelf is near the one before, and in the cache. But from a long shelf that would
 * creep along a round border, and flip a whole fan at every step. */
static BadFace take_from(BadQueue *queue, Shelf *shelf) {
    if (shelf->count > CROWDED_SHELF) {
        const size_t i = (size_t)random_below(&queue->random, shelf->count);
        SWAP(BadFace, shelf->faces[i], shelf->faces[shelf->count - 1]);
    }
    return shelf->faces[--shelf->count];
}

static void clear_shelves(BadQueue *queue, FaceImprover *improve, void *context) {
    while (queue->lowest < queue->band * BAND_SIZES) {
        Shelf *shelf = &queue->shelves[queue->lowest];
        if (!shelf->count) {
            queue->lowest++;
            continue;
        }
        const BadFace bad = take_from(queue, shelf);
        if (is_current(queue->mesh, bad))
            improve(context, bad);
    }
    queue->lowest = SIZE_COUNT;
}

/* Sorted by their least corners, which are in Z order or were made near each other. */
static void clear_band(BadQueue *queue, Shelf band, FaceImprover *improve, void *context) {
    Keyed *order = NEW(Keyed, band.count);
    size_t count = 0;
    for (size_t i = 0; i < band.count; i++) {
        const BadFace bad = band.faces[i];
        PREFETCH(&queue->mesh->faces[face_of(band.faces[MIN(i + 16, band.count - 1)].edge)]);
        order[count] = (Keyed){MIN(MIN(bad.origin, bad.target), bad.apex), (Index)i, 0};
        count += is_current(queue->mesh, bad);
    }
    sort_keyed(order, count);
    for (size_t i = 0; i < count; i++) {
        const Face *face = &queue->mesh->faces[face_of(band.faces[order[i].a].edge)];
        PREFETCH(&queue->mesh->faces[face_of(band.faces[order[MIN(i + 8, count - 1)].a].edge)]);
        for (int k = 0; k < 3; k++) {
            PREFETCH(&queue->mesh->faces[face_of(face->twins[k])]);
            PREFETCH(&queue->mesh->at[MIN(face->corners[k], queue->mesh->vertex_count - 1)]);
        }
        bad_queue_add(queue, band.faces[order[i].a]);
        if ((i + 1) % BATCH_FACES == 0 || i + 1 == count)
            clear_shelves(queue, improve, context);
    }
    release(order);
    release(band.faces);
}

void bad_queue_work_off(BadQueue *queue, FaceImprover *improve, void *context) {
    while (queue->band < SIZE_COUNT / BAND_SIZES) {
        const Shelf band = queue->bands[queue->band];
        queue->bands[queue->band++] = (Shelf){0};
        if (band.count)
            clear_band(queue, band, improve, context);
    }
    queue->band = 0;
}

void bad_queue_release(BadQueue *queue) {
    for (size_t size = 0; size < SIZE_COUNT; size++)
        release(queue->shelves[size].faces);
    RELEASE_ALL(queue->shelves, queue->bands);
}
