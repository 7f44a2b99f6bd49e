#define _GNU_SOURCE
#if defined(__FreeBSD__) || defined(__NetBSD__) || defined(__OpenBSD__) || defined(__DragonFly__)
#undef _XOPEN_SOURCE /* the BSDs show the count of CPUs only without it */
#endif
#include "base/cpus.h"

#include "base/platform.h"
#include "base/threads.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PATH_SIZE = 1024 };

/* Reads the numbers that start a file, at most two. What it lacks stays as it is. */
static void read_numbers(const char *folder, const char *name, double *first, double *second) {
    char path[2 * PATH_SIZE], line[64], *end;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    if (fgets(line, sizeof line, file)) {
        *first = strtod(line, &end);
        if (second)
            *second = strtod(end, NULL);
    }
    fclose(file);
}

/* Version 2 has both numbers in one file, and version 1 a file for each. */
static unsigned quota_of_group(const char *folder) {
    double quota = 0, period = 0;
    read_numbers(folder, "cpu.max", &quota, &period);
    read_numbers(folder, "cpu.cfs_quota_us", &quota, NULL);
    read_numbers(folder, "cpu.cfs_period_us", &period, NULL);
    return quota > 0 && period >= 1
               ? (unsigned)MIN((quota + period - 1) / period, (double)MAX_THREADS)
               : 0;
}

static unsigned tighter(unsigned a, unsigned b) {
    return a && b ? MIN(a, b) : a + b;
}

/* A line is `NUMBER:CONTROLLERS:PATH`. Every group on the path can set a limit. */
static unsigned quota_of_line(char *line, const char *root) {
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group)
        return 0;
    *group++ = '\0';
    group[strcspn(group, "\n")] = '\0';
    unsigned least = 0;
    for (char *end = group + strlen(group); end && (!*controllers || strstr(controllers, "cpu"));
         end = strrchr(group, '/')) {
        char folder[PATH_SIZE];
        *end = '\0';
        /* The kernel may spell this pair the other way round than its folder is named. */
        const char *mount = strcmp(controllers, "cpuacct,cpu") ? controllers : "cpu,cpuacct";
        snprintf(folder, sizeof folder, "%s/%s%s", root, mount, group);
        least = tighter(least, quota_of_group(folder));
        snprintf(folder, sizeof folder, "%s/%s%s", root, controllers, group);
        least = tighter(least, quota_of_group(folder));
    }
    return least;
}

unsigned cpu_quota(const char *membership, const char *root) {
    FILE *file = fopen(membership, "r");
    if (!file)
        return 0;
    unsigned least = 0;
    for (char line[PATH_SIZE / 2]; fgets(line, sizeof line, file);)
        least = tighter(least, quota_of_line(line, root));
    fclose(file);
    return least;
}

unsigned cpus_available(void) {
    long count = 1;
#ifdef _SC_NPROCESSORS_ONLN /* not in POSIX 2008, and hidden by some systems under its rules */
    count = sysconf(_SC_NPROCESSORS_ONLN);
#endif
#ifdef HAVE_LINUX
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
    count = tighter((unsigned)count, cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
#endif
    return count < 1 ? 1 : (unsigned)MIN(count, MAX_THREADS);
}
