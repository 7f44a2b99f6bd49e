#define WIDTH 8
#include "space/sources.inc"

const Algorithms algorithms_8 = {IN_EVERY_DIMENSION(NAME_ALGORITHM)};
