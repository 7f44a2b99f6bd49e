/* The file `settings`, which ties a work folder to its input: a line of the options that decide the
 * tiles, quoted as for a shell, and then the line of `cksum` for each input file. */
#ifndef TILEWORK_SETTINGS_H
#define TILEWORK_SETTINGS_H

#include "cli/options.h"
#include "tilework/folder.h"

typedef struct {
    char **options; /* each with its value, and a space at its end */
    size_t option_count;
    Buffer checksums;
} Settings;

/* Adds those of the options, up to {0}, that were given. */
void add_given_options(Settings *settings, const Option *options);

/* Whether no job has begun in the folder.  */
bool is_new_job(const Folder *folder);

/* Fails unless the folder has these settings, with the options in any order. */
void require_settings(const Folder *folder, const Settings *settings);

/* For a new job: fails if the name is taken by anything that the job would have to replace. */
void require_room_for_settings(const Folder *folder, const Settings *settings);
void save_settings(const Folder *folder, const Settings *settings);

#endif
