/* The input of the tools that take a stream of any kind, or a file of points. */
#ifndef CLI_INPUT_ANY_INPUT_H
#define CLI_INPUT_ANY_INPUT_H

#include "cli/input/point_input.h"

/* Opens an input as a stream of any kind, or else reads it as points and makes it a pts stream.
 * Unless it is `alone`, the other operands add their points. Either way the reader knows the kind,
 * and finish_any_stream gives the whole. */
typedef struct {
    Reader reader;
    Sites points; /* of a file of points */
} AnyInput;

AnyInput open_any_input(Input *input, bool alone);

/* The same for one input, where a file may have lines and polygons. Then `*shapes` is that file. */
AnyInput open_any_shapes(Input *input, PointSet *shapes);
Stream finish_any_stream(AnyInput *any, bool keep_rows);

#endif
