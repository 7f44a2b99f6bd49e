#include "tilework/settings.h"

#include "base/memory.h"
#include "io/text/digits.h"
#include "tilework/pieces.h"
#include "tilework/receipts.h"
#include "tilework/shell.h"

void add_given_options(Settings *settings, const Option *options) {
    for (const Option *option = options; option->name; option++) {
        const size_t most = option->argument && strstr(option->argument, "...") ? MOST_REPEATS : 1;
        for (size_t i = 0; i < most && option->value[i]; i++)
            PUSH(settings->options, settings->option_count,
                 formatted("--%s %s", option->name,
                           option->argument ? shell_line("%s ", option->value[i]) : ""));
    }
}

/* Only a folder from before there were receipts has settings without a job: those of a cut that
 * failed. */
static bool are_leftover(const Folder *folder, const char *path) {
    return is_from_before_receipts(folder) && (starts_as(path, "\n") || starts_as(path, "--"));
}

/* Settings bind once a tile may have been written, which the file `begun` or a first tile shows. */
bool is_new_job(const Folder *folder) {
    const char *path = work_path(folder->work, "settings"), *plan = work_path(folder->work, "plan");
    require_free_or_stream(plan, "plan");
    if (is_taken_name(path) && !starts_as(path, ""))
        refuse_taken_name(path);
    if (!is_taken_name(path) && is_taken_name(plan))
        fail("%s: its tiles are from unknown input; choose another folder", folder->work);
    return !is_taken_name(path) ||
           !(is_taken_name(plan) || is_taken_name(work_path(folder->work, "stitched")) ||
             is_taken_name(tile_path(folder->work, 0, "pts")) ||
             is_taken_name(work_path(folder->work, OWN_FOLDER "/begun")));
}

static bool are_settings(Text saved, const Settings *settings) {
    bool *seen = NEW_ZEROED(bool, settings->option_count);
    for (size_t before = 0; before != saved.size;) {
        before = saved.size;
        const Text ahead = saved;
        for (size_t i = 0; i < settings->option_count; i++)
            if (text_starts_with(ahead, settings->options[i])) {
                seen[i] = true;
                saved = text_after(ahead, strlen(settings->options[i]));
            }
    }
    const bool has_all = !memchr(seen, false, settings->option_count);
    release(seen);
    return has_all && !text_cut(&saved, '\n').size &&
           texts_equal(saved, buffer_text(&settings->checksums));
}

/* A file that says just what the job would is as good as its own, and stays as it is. */
void require_room_for_settings(const Folder *folder, const Settings *settings) {
    const char *path = work_path(folder->work, "settings");
    if (!is_taken_name(path) || are_leftover(folder, path))
        return;
    const Buffer saved = load_file(path);
    if (!are_settings(buffer_text(&saved), settings))
        refuse_taken_name(path);
}

void require_settings(const Folder *folder, const Settings *settings) {
    const char *path = work_path(folder->work, "settings");
    const Buffer saved = load_file(path);
    if (!are_settings(buffer_text(&saved), settings))
        fail("%s: its tiles are from other input or options, which %s has; choose another folder",
             folder->work, path);
}

void save_settings(const Folder *folder, const Settings *settings) {
    Draft draft = start_draft(folder, work_path(folder->work, "settings"));
    for (size_t i = 0; i < settings->option_count; i++)
        buffer_add_string(&draft.output.pending, settings->options[i]);
    buffer_add_char(&draft.output.pending, '\n');
    buffer_add(&draft.output.pending, buffer_text(&settings->checksums));
    require_room_for_settings(folder, settings);
    if (!is_taken_name(draft.output.name) || are_leftover(folder, draft.output.name))
        publish_draft(folder, &draft);
    save_file(folder, work_path(folder->work, OWN_FOLDER "/begun"), text_of(""));
}
