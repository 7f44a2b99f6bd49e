# Inputs large enough for every parallel phase. These also run under ThreadSanitizer.
load helpers

@test "every sample command gives the same bytes for 1, 3 and 16 threads" {
    make_sample_inputs 70000
    # One thread cannot race, so ThreadSanitizer leaves that run to the other builds.
    counts=(1 3 16)
    [ "${QUADREL_SANITIZE:-}" != thread ] || counts=(3 16)
    while read -r command; do
        echo "$command"
        eval "$command -q -j${counts[0]}" > expected
        for threads in "${counts[@]:1}"; do eval "$command -q -j$threads" | cmp - expected; done
    done < <(samples)
}
