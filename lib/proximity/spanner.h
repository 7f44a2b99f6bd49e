/* A spanner from well-separated pairs. */
#ifndef PROXIMITY_SPANNER_H
#define PROXIMITY_SPANNER_H

#include "base/tree.h"

/* Turns the pairs, which it takes over, into one edge each, as streams order them. */
Graph spanner_of_pairs(const Tree *tree, Graph pairs);

/* (1 + 2 epsilon) / (1 - 2 epsilon), to 12 digits, for an epsilon below 1/2. */
double spanner_stretch(double epsilon);

/* A short decimal epsilon that guarantees a stretch above 1. */
double epsilon_for_stretch(double stretch);

#endif
