load helpers

@test "round-trip.sh comes back to the same triangulation" {
    qdgen clustered 2000 > points
    equal "$("$ROOT/examples/round-trip.sh" points)" same
}
