\ What stands in for floats.fs where there is no float stack.

private
: drop-floats ( -- ) ; inlined
: start-floats ( -- ) ; inlined
: keep-floats ( -- ) ; inlined
: floats-match? ( -- flag )  true ; inlined
: .expected-floats ( -- ) ; inlined
: .float-results ( -- ) ; inlined
