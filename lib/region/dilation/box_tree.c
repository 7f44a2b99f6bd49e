#include "region/dilation/box_tree.h"

#include "base/memory.h"
#include "base/steps.h"

enum { TWIG_BOXES = 4 };

uint64_t z_key_at(Point p, int level) {
    return spread_bits((uint32_t)((uint64_t)(p.x + 0.5) >> level)) |
           spread_bits((uint32_t)((uint64_t)(p.y + 0.5) >> level)) << 1;
}

/* Where the highest bit in which the keys differ changes, so that the parts hardly overlap. */
static Index split_place(const Keyed *items, Index lo, Index hi) {
    const int bit = bit_length(items[lo].key ^ items[hi - 1].key) - 1;
    if (bit < 0)
        return lo + (hi - lo) / 2;
    for (hi--; hi - lo > 1; count_steps(1)) {
        const Index middle = lo + (hi - lo) / 2;
        *(items[middle].key >> bit & 1 ? &hi : &lo) = middle;
    }
    return hi;
}

/* Each level of recursion is a bit of the keys, or halves the boxes. */
static Box add_branch(BoxTree *tree, const Keyed *items, Index lo, Index hi) {
    const Index own = tree->count++;
    Box box = tree->boxes[lo];
    if (hi - lo > TWIG_BOXES) {
        const Index middle = split_place(items, lo, hi);
        box = add_branch(tree, items, lo, middle);
        box = box_union(box, add_branch(tree, items, middle, hi));
    } else {
        for (Index i = lo + 1; i < hi; i++)
            box = box_union(box, tree->boxes[i]);
    }
    tree->branches[own] = (Branch){box, lo, hi, tree->count};
    return box;
}

BoxTree box_tree(const Box *boxes, Keyed *items, size_t count, double reach) {
    BoxTree tree = {NEW(Box, count), NEW(Index, count), NEW(Branch, 2 * count), 0, reach};
    sort_keyed(items, count);
    for (size_t i = 0; i < count; i++) {
        tree.numbers[i] = items[i].a;
        tree.boxes[i] = boxes[items[i].a];
    }
    if (count)
        add_branch(&tree, items, 0, (Index)count);
    count_steps(count);
    release(items);
    return tree;
}

void box_tree_release(BoxTree *tree) {
    RELEASE_ALL(tree->boxes, tree->numbers, tree->branches);
}

Foothold foothold_at_root(const BoxTree *tree) {
    return (Foothold){NEW_ZEROED(Index, 1), 0, tree->count > 0};
}

Foothold narrowed_foothold(const BoxTree *tree, Foothold outer, Box box) {
    Foothold inner = {outer.stack, outer.end, outer.end};
    for (size_t i = outer.start; i < outer.end; i++)
        for (Index next = inner.stack[i], end = tree->branches[next].after; next < end;
             count_steps(1)) {
            const Branch *branch = &tree->branches[next];
            const bool is_near = reaches(branch->box, tree->reach, box),
                       is_opened = is_near && !is_twig(tree, next) &&
                                   breadth_of(branch->box) > 2 * breadth_of(box);
            if (is_near && !is_opened)
                PUSH(inner.stack, inner.end, next);
            next = is_opened ? next + 1 : branch->after;
        }
    return inner;
}
