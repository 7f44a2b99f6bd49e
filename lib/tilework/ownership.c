#include "tilework/ownership.h"

#include "tilework/pieces.h"
#include "tilework/receipts.h"
#include "tilework/shell.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* The results, and as number `count` the file of their command. */
static char *result_path(const Folder *folder, Results results, Index index, Index count) {
    return index < count ? tile_path(folder->work, index, results.suffix)
                         : formatted("%s/each-%s", folder->work, results.suffix);
}

/* In a folder from before there were receipts, each-SUFFIX vouches for all the results. */
static bool lacks_receipts(const Folder *folder, Results results) {
    const char *command_path = result_path(folder, results, 0, 0);
    return is_from_before_receipts(folder) && starts_as(command_path, "") &&
           !has_receipt(folder, command_path);
}

static bool is_same_command(const Folder *folder, Results results) {
    return file_holds(result_path(folder, results, 0, 0), formatted("%s\n", results.command));
}

void require_room_for_results(const Folder *folder, Results results, Index count, bool is_new) {
    if (!is_new && lacks_receipts(folder, results))
        return;
    const bool stay = is_same_command(folder, results);
    for (Index i = 0; i <= count; i++) {
        const char *path = result_path(folder, results, i, count);
        if (!is_taken_name(path))
            continue;
        if (is_new || !has_receipt(folder, path) || !starts_as(path, ""))
            refuse_taken_name(path);
        if (!stay && has_changed(folder, path))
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
    publish_with_receipt(folder, &draft);
}

void publish_with_receipt(const Folder *folder, Draft *draft) {
    output_flush(&draft->output);
    if (is_taken_name(draft->output.name))
        refuse_taken_name(draft->output.name);
    save_receipt(folder, draft->output.name, draft->path);
    publish_draft(folder, draft);
}
