\ Tests of the form  T{ 1 2 + -> 3 }T . A test that passes prints nothing.
\ `kiln test` watches }T and the private variables here: see metacompiler/tools/tester/watch.rs.

private
\ The depth at T{. A test leaves the cells below it alone.
variable test-floor
\ What the code left: a count, negative if it took cells from below, and the cells, top first.
variable #results
create results  kernel.STACK_CELLS cells allot

: test-depth ( -- n )  depth test-floor @ - ;

s" include tester/counting.fs" kernel.SMALL 0= and evaluate
s" include tester/small.fs" kernel.SMALL 0<> and evaluate
