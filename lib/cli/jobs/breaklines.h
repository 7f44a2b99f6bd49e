/* Adding other files' lines to a given triangulation, with their heights or with its own. */
#ifndef CLI_JOBS_BREAKLINES_H
#define CLI_JOBS_BREAKLINES_H

#include "cli/jobs/meshing.h"

/* Reads a file, and adds its rows and segments. `z` is the option's value. Returns whether --group
 * applied to it. */
bool add_breaklines(Meshing *meshing, const Reader *reader, const char *path, ShapeUse use);

/* Makes the mesh of the stream's triangles and all those segments, and labels its region. */
void constrain_triangles(Meshing *meshing, const Reader *reader, const Triangulation *dt);

#endif
