/* The end that the tools for clusters by density share. */
#ifndef CLI_JOBS_CLUSTERS_H
#define CLI_JOBS_CLUSTERS_H

#include "cli/cli.h"
#include "density/clustering.h"

/* Writes the rows with `cluster` and their strengths under a name. A cluster needs `least` rows. */
_Noreturn void finish_clustering(const Rows *rows, const Sites *sites, Clustering clustering,
                                 const char *strength, Index least);

#endif
