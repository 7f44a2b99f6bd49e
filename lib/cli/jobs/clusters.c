#include "cli/jobs/clusters.h"

void finish_clustering(const Rows *rows, const Sites *sites, Clustering clustering,
                       const char *strength, Index least) {
    report_steps();
    report_count("clusters", clustering.cluster_count);
    report_count("noise", clustering.noise_count);
    if (sites->count < least)
        warn("there are only %u points where a cluster needs %u, so all are noise", sites->count,
             least);
    else if (!clustering.cluster_count)
        warn("no cluster was found, so all points are noise");
    const AddedColumn columns[] = {{"cluster", clustering.labels},
                                   {strength, clustering.strengths}};
    cli_finish_points(rows, sites, columns, COUNT_OF(columns));
}
