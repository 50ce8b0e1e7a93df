\ The tester's work on the float stack. The results are compared bit for bit.

require float

private
variable float-floor
variable #float-results
kernel.FLOAT_STACK_SIZE buffer: float-results
float-results kernel.FLOAT_STACK_SIZE (transient)

: float-depth ( -- n )  fdepth float-floor @ - ;
: test-floats ( -- f-addr n )  float-floor @ floats kernel.float_stack +  float-depth ;
: drop-floats ( -- )  float-depth 0 max 0 ?do fdrop loop ;
: start-floats ( -- )  fdepth float-floor ! ;
: keep-floats ( -- )  test-floats dup #float-results !  0 max floats float-results swap move  drop-floats ;
: floats-match? ( -- flag )
  test-floats dup #float-results @ <> over 0< or if  2drop false exit  then
  true swap floats 0 ?do  over i + c@ float-results i + c@ = and  loop nip ;
: .floats ( f-addr n -- )
  precision >r 9 set-precision  dup 0< if ." too few floats " then
  0 max floats bounds ?do  i f@ fs.  4 +loop  r> set-precision ;
: .expected-floats ( -- )  test-floats .floats ;
: .float-results ( -- )  float-results #float-results @ .floats ;
