#define WIDTH 3
#include "space/sources.inc"

const Algorithms algorithms_3 = {IN_EVERY_DIMENSION(NAME_ALGORITHM)};
const LowAlgorithms low_algorithms_3 = {UP_TO_THREE_DIMENSIONS(NAME_ALGORITHM)};
