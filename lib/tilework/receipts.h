/* The checksum of each file that a job has made, in the hidden folder. It shows that the file is
 * the job's, and that it is still as it was made. */
#ifndef TILEWORK_RECEIPTS_H
#define TILEWORK_RECEIPTS_H

#include "tilework/folder.h"

/* A new string: what `cksum` prints for a file's content. */
char *checksum_of(const char *path);

/* A new string. */
char *receipt_path(const Folder *folder, const char *path);

/* For the file that `path` is or will be, and whose content is now at `content_path`. */
void save_receipt(const Folder *folder, const char *path, const char *content_path);

bool has_receipt(const Folder *folder, const char *path);

/* False of a file that is missing, or has no receipt. */
bool has_changed(const Folder *folder, const char *path);

/* Fails if it has. `others` names what else must be deleted to make it again, or is NULL. */
void require_unchanged(const Folder *folder, const char *path, const char *others);

/* The release that made such a folder marked it with a script named `step`. */
bool is_from_before_receipts(const Folder *folder);

#endif
