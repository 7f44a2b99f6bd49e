#define WIDTH 5
#include "space/sources.inc"

const Algorithms algorithms_5 = {IN_EVERY_DIMENSION(NAME_ALGORITHM)};
