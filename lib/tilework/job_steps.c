#include "tilework/job_steps.h"

#include "base/memory.h"
#include "io/text/digits.h"

static const char *const names[] = {"sum",    "read",   "sample", "deal", "tile",
                                    "border", "stitch", "finish", "each", "share"};

Stage whole_stage(StepKind kind, Index count) {
    const Stage stage = {NEW(Step, count), count};
    for (Index i = 0; i < count; i++)
        stage.steps[i] = (Step){kind, 0, i};
    return stage;
}

const char *step_kind_name(StepKind kind) {
    return names[kind];
}

char *step_name(Step step) {
    return formatted("%s.%u.%u", names[step.kind], step.round, step.index);
}

bool parse_step(Text name, Step *step) {
    const Text kind = text_cut(&name, '.'), round_text = text_cut(&name, '.');
    uint64_t round, index;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (text_is(kind, names[i]) && parse_unsigned(round_text, &round) &&
            parse_unsigned(name, &index)) {
            *step = (Step){(StepKind)i, (Index)round, (Index)index};
            return true;
        }
    return false;
}

char *step_path(const Folder *folder, Step step, const char *ending) {
    return formatted("%s/%s.%u.%u%s", folder->scratch, names[step.kind], step.round, step.index,
                     ending);
}
