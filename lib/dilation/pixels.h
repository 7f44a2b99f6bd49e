/* The pixels of an image whose centres a boundary encloses. */
#ifndef DILATION_PIXELS_H
#define DILATION_PIXELS_H

#include "dilation/boundary.h"

Region enclosed_pixels(const Boundary *boundary, uint64_t width, uint64_t height);

#endif
