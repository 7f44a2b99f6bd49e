#include "io/stream/vertex_tables.h"

#include "base/memory.h"
#include "exact/squares.h"

const Table order_table = {"order", "POINT", 1, 1, TABLE_NUMBERS};
const Table plain_nodes_table = {"nodes", "LO HI", 2, 3, TABLE_NUMBERS};
const Table level_nodes_table = {"nodes", "LO HI LEVEL", 3, 3, TABLE_LEVEL_LAST};

Index require_at_most(Reader *reader, const Table *table, uint64_t most) {
    const uint64_t count = reader_require(reader, table->name);
    if (count > most)
        REFUSE_ROW(reader, table->name, WHOLE_SECTION,
                   "the count %llu is too high: %s has at most %llu rows here",
                   (unsigned long long)count, table->name, (unsigned long long)most);
    return (Index)count;
}

void *read_vertex_table(Reader *reader, const Table *table, size_t count) {
    Index *fields = read_table(reader, table, reader->row_count);
    for (size_t i = 0; reader->repeats && i < count * table->width; i++)
        if (reader->repeats[fields[i]])
            REFUSE_ROW(reader, table->name, i / table->width,
                       "point %u is a duplicate, and only first rows are vertices", fields[i]);
    return fields;
}

Index *read_vertex_list(Reader *reader, const Table *table, Index count) {
    Index *list = read_vertex_table(reader, table, count);
    bool *seen = NEW_ZEROED(bool, reader->row_count);
    for (Index i = 0; i < count; i++) {
        if (seen[list[i]])
            REFUSE_ROW(reader, table->name, i, "point %u is listed twice", list[i]);
        seen[list[i]] = true;
    }
    release(seen);
    return list;
}

Index *read_order(Reader *reader, const Sites *sites) {
    const Index count = require_at_most(reader, &order_table, vertex_count(sites));
    if (count < vertex_count(sites))
        REFUSE_ROW(reader, "order", WHOLE_SECTION, "the order must list all %u vertices, not %u",
                   vertex_count(sites), count);
    return read_vertex_list(reader, &order_table, count);
}

Tree read_tree(Reader *reader, const Sites *sites, const Table *nodes) {
    Tree tree = {.order = read_order(reader, sites), .leaf_count = vertex_count(sites)};
    tree.node_count = require_at_most(reader, nodes, MAX(tree.leaf_count, 1) - 1);
    tree.nodes = read_table(reader, nodes, tree.leaf_count + 1);
    for (Index i = 0; i < tree.node_count; i++)
        if (tree.nodes[i].level < LOWEST_LEVEL)
            REFUSE_ROW(reader, "nodes", i, "a level here is at least %d", LOWEST_LEVEL);
    Fault fault;
    if (!tree_check_nesting(&tree, &fault))
        reader_refuse(reader, &fault);
    return tree;
}

void write_tree(Output *output, const Tree *tree, const Table *nodes) {
    write_table(output, &order_table, tree->order, tree->leaf_count);
    write_table(output, nodes, tree->nodes, tree->node_count);
}
