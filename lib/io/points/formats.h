/* The readers of the formats other than tables. */
#ifndef IO_POINTS_FORMATS_H
#define IO_POINTS_FORMATS_H

#include "io/source/source.h"

/* The binary formats are known by their first bytes, and are not decoded. */
bool is_las(Input *input);
void read_las(Input *input, Source *source);
bool is_npy(Input *input);
void read_npy(Input *input, Source *source);
bool is_binary_ply(Input *input);

/* Each format has a test on the content and a reader, which fills source->set. */
bool is_json(const Source *source);
void read_json(Source *source);
bool is_wkt(const Source *source);
void read_wkt(Source *source);
bool is_tsplib(const Source *source);
void read_tsplib(Source *source);
bool is_qhull(const Source *source);
void read_qhull(Source *source);
void refuse_doubtful_preamble(const Source *source); /* warns of a first point that could be one */
bool is_node(const Source *source);
void read_node(Source *source);
bool is_poly(const Source *source);
void read_poly(Source *source);
bool is_off(const Source *source);
void read_off(Source *source);
bool is_obj(const Source *source);
void read_obj(Source *source);
bool is_pcd(const Source *source);
void read_pcd(Source *source);
bool is_ply(const Source *source);
void read_ply(Source *source);

#endif
