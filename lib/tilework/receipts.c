#include "tilework/receipts.h"

#include "base/fail.h"
#include "tilework/pieces.h"
#include "tilework/shell.h"

char *checksum_of(const char *path) {
    Buffer sum = {0};
    if (!capture_shell(shell_line("exec cksum < %s", path), &sum))
        fail("%s: cannot take its checksum", path);
    return sum.bytes;
}

char *receipt_path(const Folder *folder, const char *path) {
    return formatted("%s/" OWN_FOLDER "/%s.cksum", folder->work, strrchr(path, '/') + 1);
}

void save_receipt(const Folder *folder, const char *path, const char *content_path) {
    save_file(folder, receipt_path(folder, path), text_of(checksum_of(content_path)));
}

bool has_receipt(const Folder *folder, const char *path) {
    return is_taken_name(receipt_path(folder, path));
}

bool has_changed(const Folder *folder, const char *path) {
    return is_taken_name(path) && has_receipt(folder, path) &&
           !file_holds(receipt_path(folder, path), checksum_of(path));
}

void require_unchanged(const Folder *folder, const char *path, const char *others) {
    if (has_changed(folder, path))
        fail("%s: it is damaged, or was changed after the job made it; delete it%s%s, and run "
             "qdtiles again",
             path, others ? " and " : "", others ? others : "");
}

bool is_from_before_receipts(const Folder *folder) {
    return starts_as(work_path(folder->work, "step"), "#!/bin/sh\nPATH='");
}
