/* Output files. A regular file is written under another name and renamed on success, so a failure
 * or a signal leaves the old one as it was, and the input may be its own output. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "io/text/output.h"

/* Fills any closed standard descriptor, whose number a file would otherwise get. */
void reserve_standard_descriptors(void);

/* Sets up signals: those that end the process discard unfinished files first. */
void guard_outputs(void);

/* Gives those signals to another handler. */
void handle_fatal_signals(void (*handler)(int));

/* NULL or "-" is standard output. A tool may have two outputs. */
Output *open_output(const char *path);

void commit_outputs(void);

/* Puts the one that was opened last in place now, which makes room for another. */
void commit_last_output(void);

/* From here on new files too are synced before they get their names. */
void sync_all_outputs(void);

/* Makes a new name outlast a crash. */
void sync_folder_of(const char *path);

/* The hidden draft of the first output, or NULL if it has no name that could be left behind. */
#define DRAFT_PREFIX ".quadrel-"
const char *named_draft(void);

/* Raises the limit on open files as far as it goes. */
void allow_many_files(void);

/* Safe in a signal handler. */
void discard_outputs(void);

#endif
