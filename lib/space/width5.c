#define WIDTH 5
#include "space/sources.inc"

IN_EVERY_DIMENSION(OFFER_WIDE)
