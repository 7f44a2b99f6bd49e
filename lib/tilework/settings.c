#include "tilework/settings.h"

#include "base/memory.h"
#include "io/text/digits.h"
#include "tilework/pieces.h"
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

static bool is_settings_file(const char *path) {
    if (!starts_as(path, "\n") && !starts_as(path, "--"))
        return false;
    Buffer bytes = load_file(path);
    Text rest = buffer_text(&bytes), last = text_cut(&rest, '\n');
    while (rest.size)
        last = text_cut(&rest, '\n');
    uint64_t number;
    const bool ends_with_checksum = parse_unsigned(text_next_word(&last), &number) &&
                                    parse_unsigned(text_trimmed(last), &number);
    buffer_release(&bytes);
    return ends_with_checksum;
}

/* Settings bind once a tile may have been written, which the file `begun` or a first tile shows.
 * Before that they are those of a cut that failed. */
bool is_new_job(const Folder *folder) {
    const char *path = work_path(folder->work, "settings"), *plan = work_path(folder->work, "plan");
    require_free_or_stream(plan, "plan");
    if (is_taken_name(path) && !is_settings_file(path))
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
    publish_draft(folder, &draft);
    save_file(folder, work_path(folder->work, OWN_FOLDER "/begun"), text_of(""));
}
