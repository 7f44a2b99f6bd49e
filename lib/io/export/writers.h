/* One writer for each format. It may add warnings, one a line. */
#ifndef IO_EXPORT_WRITERS_H
#define IO_EXPORT_WRITERS_H

#include "io/export/spelling.h"

typedef void Writer(Output *output, const Part *part, Buffer *warnings);

Writer write_csv, write_tsv, write_wkt, write_geojson;
Writer write_obj, write_off, write_ply, write_qhull, write_node, write_ele, write_poly, write_las;

/* The user's own table, and then the added columns. */
void write_own_table(Output *output, const Part *part, char delimiter, Buffer *warnings);

#endif
