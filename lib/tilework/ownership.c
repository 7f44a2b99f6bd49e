#include "tilework/ownership.h"

#include "tilework/pieces.h"
#include "tilework/shell.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

char *checksum_of(const char *path) {
    Buffer sum = {0};
    if (!capture_shell(shell_line("exec cksum < %s", path), &sum))
        fail("%s: cannot take its checksum", path);
    return sum.bytes;
}

static bool is_input(const Cutting *cutting, const char *path) {
    struct stat own, input;
    if (stat(path, &own) != 0)
        return false;
    for (Index i = 0; i < cutting->file_count; i++)
        if ((strcmp(cutting->paths[i], "-") ? stat(cutting->paths[i], &input)
                                            : fstat(STDIN_FILENO, &input)) == 0 &&
            input.st_dev == own.st_dev && input.st_ino == own.st_ino)
            return true;
    return false;
}

void require_room_for_tiles(const Cutting *cutting, Index count) {
    require_free_or_stream(work_path(cutting->folder.work, "plan"), "plan");
    for (Index i = 0; i < count; i++) {
        const char *path = tile_path(cutting->folder.work, i, "pts");
        if (is_input(cutting, path))
            fail("%s: a tile would replace this input; choose another folder", path);
        require_free_or_tile(path);
    }
}

static void require_room(const char *path, const char *kind, bool is_new) {
    if (is_new && is_taken_name(path))
        refuse_taken_name(path);
    require_free_or_stream(path, kind);
}

void require_room_for_steps(const Folder *folder, Index count, const char *to, bool is_new) {
    const char *const files[][2] = {{"pts", "pts"},
                                    {"border", "pts"},
                                    {"halo", "pts"},
                                    {"cdt", "cdt"},
                                    {formatted("%s-share", to ? to : ""), "share"}};
    require_room(work_path(folder->work, "stitched"), "plan", is_new);
    for (Index i = 0; i < count; i++)
        for (size_t k = 0; k < COUNT_OF(files) - !to; k++)
            require_room(tile_path(folder->work, i, files[k][0]), files[k][1], is_new);
}

static char *receipt_path(const Folder *folder, const char *path) {
    return formatted("%s/" OWN_FOLDER "/%s.cksum", folder->work, strrchr(path, '/') + 1);
}

static void save_receipt(const Folder *folder, const char *path, const char *content_path) {
    save_file(folder, receipt_path(folder, path), text_of(checksum_of(content_path)));
}

static bool holds(const char *path, const char *text) {
    if (!starts_as(path, ""))
        return false;
    Buffer bytes = load_file(path);
    const bool equal = text_is(buffer_text(&bytes), text);
    buffer_release(&bytes);
    return equal;
}

/* The results, and as number `count` the file of their command. */
static char *result_path(const Folder *folder, Results results, Index index, Index count) {
    return index < count ? tile_path(folder->work, index, results.suffix)
                         : formatted("%s/each-%s", folder->work, results.suffix);
}

/* A folder with the script `step` is from before there were receipts. There each-SUFFIX vouches for
 * all the results. */
static bool lacks_receipts(const Folder *folder, Results results) {
    const char *command_path = result_path(folder, results, 0, 0);
    return starts_as(work_path(folder->work, "step"), "#!/bin/sh\nPATH='") &&
           starts_as(command_path, "") && !is_taken_name(receipt_path(folder, command_path));
}

static bool is_same_command(const Folder *folder, Results results) {
    return holds(result_path(folder, results, 0, 0), formatted("%s\n", results.command));
}

void require_room_for_results(const Folder *folder, Results results, Index count, bool is_new) {
    if (!is_new && lacks_receipts(folder, results))
        return;
    const bool stay = is_same_command(folder, results);
    for (Index i = 0; i <= count; i++) {
        const char *path = result_path(folder, results, i, count),
                   *receipt = receipt_path(folder, path);
        if (!is_taken_name(path))
            continue;
        if (is_new || !is_taken_name(receipt) || !starts_as(path, ""))
            refuse_taken_name(path);
        if (!stay && !holds(receipt, checksum_of(path)))
            fail("%s: the new command would replace this, and it has changed since it was made; "
                 "move it away, or choose another --suffix",
                 path);
    }
}

static void remove_file(const char *path) {
    if (unlink(path) != 0 && errno != ENOENT)
        fail("%s: cannot remove: %s", path, strerror(errno));
}

/* The command's file goes last, so a run that is killed in between starts over. */
void renew_results(const Folder *folder, Results results, Index count) {
    const bool stay = is_same_command(folder, results),
               adopts = stay && lacks_receipts(folder, results);
    const char *command_path = result_path(folder, results, count, count);
    if (!stay && is_taken_name(command_path))
        inform("the command has changed, so every .%s is made again", results.suffix);
    for (Index i = 0; i <= count; i++) {
        const char *path = result_path(folder, results, i, count);
        if (!stay)
            remove_file(path);
        if (!is_taken_name(path))
            remove_file(receipt_path(folder, path));
        else if (adopts)
            save_receipt(folder, path, path);
    }
    if (stay)
        return;
    Draft draft = start_draft(folder, command_path);
    buffer_format(&draft.output.pending, "%s\n", results.command);
    publish_result(folder, &draft);
}

void publish_result(const Folder *folder, Draft *draft) {
    output_flush(&draft->output);
    if (is_taken_name(draft->output.name))
        refuse_taken_name(draft->output.name);
    save_receipt(folder, draft->output.name, draft->path);
    publish_draft(folder, draft);
}
