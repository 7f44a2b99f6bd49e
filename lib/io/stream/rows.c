#include "io/stream/rows.h"

#include "base/memory.h"
#include "base/threads.h"

static void index_block(void *context, size_t index) {
    const Rows *rows = context;
    Text rest = buffer_text(&rows->blocks[index].text);
    for (Index row = rows->blocks[index].first; rest.size; row++)
        rows->starts[row] = text_cut(&rest, '\n').bytes;
}

void index_rows(Rows *rows) {
    if (rows->starts)
        return;
    rows->starts = NEW(const char *, rows->count);
    parallel_for(rows->block_count, index_block, rows);
}

static void drop_index(Rows *rows) {
    release(rows->starts);
    rows->starts = NULL;
}

void rows_add(Rows *rows, Buffer text, Index count) {
    drop_index(rows);
    buffer_seal(&text);
    PUSH(rows->blocks, rows->block_count, (RowBlock){text, rows->count, count});
    rows->count += count;
}

void rows_drop_text(Rows *rows) {
    drop_index(rows);
    for (size_t i = 0; i < rows->block_count; i++)
        buffer_release(&rows->blocks[i].text);
}

void rows_release(Rows *rows) {
    rows_drop_text(rows);
    release(rows->blocks);
    columns_release(&rows->columns);
    *rows = (Rows){0};
}

/* As text_cut, for a padded text. Fields are short, so a word at a time beats a call of memchr. */
static HOT_INLINE Text cut_row_field(Text *rest, char separator) {

    size_t size = 0;
    for (; size < rest->size; size += 8) {
        const uint64_t hits = bytes_equal_to(load_word(rest->bytes + size), separator);
        if (hits) {
            size += (size_t)lowest_bit(hits) / 8;
            break;
        }
    }
    const Text field = {rest->bytes, MIN(size, rest->size)};
    *rest = text_after(*rest, MIN(size + 1, rest->size));
    return field;
}

Text row_field(Text row, Column column) {
    if (column < FIRST_ATTRIBUTE) {
        const Text x = cut_row_field(&row, ' ');
        return column ? cut_row_field(&row, '\t') : x;
    }
    Text field = cut_row_field(&row, '\t'); /* x and y together */
    for (Column next = FIRST_ATTRIBUTE; next <= column; next++)
        field = cut_row_field(&row, '\t');
    return field;
}

Text seek_field(FieldCursor *cursor, Column column) {
    if (!cursor->next || column < cursor->next) {
        cursor->rest = cursor->row;
        cursor->next = 0;
    }
    Text field;
    do
        field = cut_row_field(&cursor->rest, cursor->next ? '\t' : ' ');
    while (cursor->next++ < column);
    return field;
}

void buffer_add_escaped(Buffer *buffer, Text text) {
    char *out = buffer_room(buffer, 2 * text.size);
    for (size_t i = 0; i < text.size; i++) {
        const char byte = text.bytes[i];
        const int letter = byte == '\t'   ? 't'
                           : byte == '\n' ? 'n'
                           : byte == '\r' ? 'r'
                           : byte == '\\' ? '\\'
                                          : 0;
        if (letter)
            *out++ = '\\';
        *out++ = (char)(letter ? letter : byte);
    }
    buffer_end_at(buffer, out);
}

void buffer_add_unescaped(Buffer *buffer, Text text) {
    char *out = buffer_room(buffer, text.size);
    for (size_t i = 0; i < text.size; i++) {
        int byte = (unsigned char)text.bytes[i];
        if (byte == '\\' && ++i < text.size)
            byte = text.bytes[i] == 't'   ? '\t'
                   : text.bytes[i] == 'n' ? '\n'
                   : text.bytes[i] == 'r' ? '\r'
                                          : '\\';
        *out++ = (char)byte;
    }
    buffer_end_at(buffer, out);
}

Text unescaped(Text text, Buffer *scratch) {
    if (!memchr(text.bytes, '\\', text.size))
        return text;
    scratch->size = 0;
    buffer_add_unescaped(scratch, text);
    return buffer_text(scratch);
}

const char *escaped_text_fault(Text text) {
    for (size_t i = 0; i < text.size; i++) {
        if (text.bytes[i] == '\r' || !text.bytes[i])
            return "holds a raw carriage return or NUL";
        if (text.bytes[i] == '\\' &&
            (++i == text.size || !text.bytes[i] || !strchr("tnr\\", text.bytes[i])))
            return "has a backslash that starts none of \\t, \\n, \\r and \\\\";
    }
    return utf8_valid_prefix(text) == text.size ? NULL : "is not valid UTF-8";
}
