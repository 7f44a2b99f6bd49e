/* A work folder, which may also hold the user's files. One run at a time has its lock.
 *
 * A run makes every file as a draft in a scratch folder of its own, and then moves it into place.
 * The next run removes that folder first, so steps that outlive a killed run can finish nothing. */
#ifndef TILEWORK_FOLDER_H
#define TILEWORK_FOLDER_H

#include "io/text/output.h"

#define OWN_FOLDER ".qdtiles"

typedef struct {
    const char *work;    /* as the user named it, or absolute */
    const char *scratch; /* WORK/.qdtiles/run-NUMBER, absolute */
} Folder;

/* Makes the folder if need be, locks it, and starts a run. Fails if another is under way. */
Folder enter_folder(const char *work);

/* Removes the scratch folder and unlocks. It may be called again, and neither fails nor allocates.
 */
void leave_folder(void);

/* Removes the draft that a killed run left beside its -o, and notes that of this run. */
void track_output_draft(const Folder *folder, const Output *output);

/* For a step of a run that is under way. */
Folder folder_of_scratch(const char *scratch);

/* Whether a name is taken, even by a broken link. */
bool is_taken_name(const char *path);

/* Whether it is a regular file that starts so. */
bool starts_as(const char *path, const char *start);

Buffer load_file(const char *path);

/* Whether it is a regular file with just this text. */
bool file_holds(const char *path, const char *text);

typedef struct {
    Output output; /* named for the file that it will be */
    char *path;
} Draft;

Draft start_draft(const Folder *folder, const char *final_path);

/* Moves the draft into place. A file that is to outlast the run is synced first. */
void publish_draft(const Folder *folder, Draft *draft);

/* The two of them, for a text. */
void save_file(const Folder *folder, const char *path, Text text);

/* Fails, because something of the user's has a name that is needed. */
_Noreturn void refuse_taken_name(const char *path);

/* Does so unless the name is free, or has a stream of this kind. Reads only its first line. */
void require_free_or_stream(const char *path, const char *kind);

/* The same for a pts stream that is about to be replaced, and so must be a tile. */
void require_free_or_tile(const char *path);

#endif
