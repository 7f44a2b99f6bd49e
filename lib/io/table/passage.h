/* A passage of a table's body, which one thread turns into rows of a stream. */
#ifndef IO_TABLE_PASSAGE_H
#define IO_TABLE_PASSAGE_H

#include "io/source/geometry.h"
#include "io/table/table.h"

/* A Run before its line is known. Its start counts from the passage's first row. */
typedef struct {
    const char *place;
    PathType type;
    Index start;
} TableRun;

/* What is worth a warning. */
typedef enum {
    GROUPED,
    SHORT_ROW,
    MARKED_ROW,
    MARKED_NUMBER,
    STRAY_QUOTE,
    HIDDEN_ROW,
    NOTE_COUNT
} Note;

typedef struct {
    const char *start, *end; /* the records that start here are this passage's */
    const char *stop;        /* where the last of them ended */
    Point *at;               /* its room: one point a line */
    Point *own_points;       /* instead, for geometries, of which a line may have many */
    const char **places;     /* of each row, if the layout keeps them */
    TableRun *runs;          /* with shapes */
    size_t run_count;
    Buffer rows;
    Index count, skipped;
    const char *first_skipped, *notes[NOTE_COUNT]; /* the first place of each, or NULL */
    bool needs_spare;
    unsigned ordinates; /* as in a Layout */
    Crs crs;
    Geometry geometry; /* scratch */
    const char *fault_place;
    char fault[600];
} Passage;

/* Converts the records from `start` on, anew if it has done so before. */
void convert_passage(Passage *passage, const Layout *layout, bool skip_invalid);

static inline void note(const char **first, const char *place) {
    *first = *first ? *first : place;
}

static inline bool is_attribute(const Layout *layout, Column column) {
    return column != layout->x && column != layout->y && column != layout->ignored;
}

#endif
