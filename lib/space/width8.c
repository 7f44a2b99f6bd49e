#define WIDTH 8
#include "space/sources.inc"

IN_EVERY_DIMENSION(OFFER_WIDE)
