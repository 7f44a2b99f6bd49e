/* The planar algorithms are in the library already. */
#include "space/algorithms.h"

const Algorithms algorithms_2 = {IN_EVERY_DIMENSION(NAME_ALGORITHM)};
const LowAlgorithms low_algorithms_2 = {UP_TO_THREE_DIMENSIONS(NAME_ALGORITHM)};
