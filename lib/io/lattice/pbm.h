/* Netpbm's PBM images, plain (P1) and raw (P4). Faults go to fail(). */
#ifndef IO_LATTICE_PBM_H
#define IO_LATTICE_PBM_H

#include "io/text/input.h"
#include "io/text/output.h"
#include "region/region.h"

Region read_pbm(Input *input);

/* As P4. */
void write_pbm(Output *output, const Region *region);

#endif
