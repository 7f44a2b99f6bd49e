/* Which files of a work folder a job may remove or replace. A stream shows by its content that it
 * is a tile's. What a user's command made does not, and is known by its receipt. */
#ifndef TILEWORK_OWNERSHIP_H
#define TILEWORK_OWNERSHIP_H

#include "tilework/cut_steps.h"

/* Fails if cutting this many tiles would replace an input, or anything but a tile or a plan. */
void require_room_for_tiles(const Cutting *cutting, Index count);

/* Fails if a name that a step of this many tiles needs is taken: by anything if the job `is_new`,
 * and else by what is no stream of that kind. `to` is the kind of the shares, or NULL. */
void require_room_for_steps(const Folder *folder, Index count, const char *to, bool is_new);

/* The files that --each makes. */
typedef struct {
    const char *command, *suffix;
} Results;

/* Fails if one of their names is taken by what the job did not make, or if the command has changed
 * and the user has changed a result since. Removes nothing. */
void require_room_for_results(const Folder *folder, Results results, Index count, bool is_new);

/* After that: removes those of another command, and saves this one as each-SUFFIX. */
void renew_results(const Folder *folder, Results results, Index count);

/* Publishes a draft under a name that must still be free. */
void publish_with_receipt(const Folder *folder, Draft *draft);

#endif
