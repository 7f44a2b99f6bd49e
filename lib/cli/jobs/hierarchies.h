/* The options and the end that the tools for hierarchies of clusters share. */
#ifndef CLI_JOBS_HIERARCHIES_H
#define CLI_JOBS_HIERARCHIES_H

#include "cli/cli.h"

extern const Option hierarchy_options[];

/* A usage error if they make no sense. Returns whether the rows' text is needed. */
bool check_hierarchy_options(void);

/* Writes the merges, or the labels after some of them. */
_Noreturn void finish_hierarchy(const Rows *rows, const Sites *sites, Dendrogram dendrogram);

#endif
