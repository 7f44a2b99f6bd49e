/* The nearest entries of eight leaves at a time, with AVX2: the fast way of find_nearest. */
#ifndef PROXIMITY_PACKETS_H
#define PROXIMITY_PACKETS_H

#include "base/threads.h"
#include "proximity/nearest.h"

enum { WIDEST_PACKET_LIST = 32 };

#ifdef HAVE_AVX2
/* Writes the lists of a slice's leaves, from that of its first on. Where a fixed budget runs out, a
 * list starts with NO_INDEX instead. */
PER_WIDTH WITH_AVX2 void search_packets(const Cells *cells, const Nearest *nearest, Slice slice,
                                        Index *lists);
#endif

#endif
