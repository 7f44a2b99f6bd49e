/* The faces that wait to be refined, about in the order of their shortest sides. */
#ifndef DELAUNAY_CONSTRAINED_BAD_FACES_H
#define DELAUNAY_CONSTRAINED_BAD_FACES_H

#include "base/random.h"
#include "delaunay/constrained/site_mesh.h"

enum { SIDE_SIZE_BITS = 16 };

/* A face as it was when it was found bad, from its shortest side. */
typedef struct {
    HalfEdge edge;
    Index origin, target, apex;
    Index size; /* of that side, on a logarithmic scale of SIDE_SIZE_BITS */
} BadFace;

typedef struct {
    BadFace *faces;
    size_t count;
} Shelf;

/* Bad faces wait in bands of sizes, where they lie in about the mesh's order. A band is worked
 * off in batches, which stay in the cache, and only a batch is shelved by size. */
typedef struct {
    const Mesh *mesh;
    Shelf *bands, *shelves;
    size_t band, lowest;
    Random random;
} BadQueue;

BadQueue bad_queue_new(const Mesh *mesh);
void bad_queue_add(BadQueue *queue, BadFace bad);

/* Empties the queue, and hands over each face that is still in the mesh. That may add more. */
typedef void FaceImprover(void *context, BadFace bad);
void bad_queue_work_off(BadQueue *queue, FaceImprover *improve, void *context);

void bad_queue_release(BadQueue *queue);

#endif
