\ The words of a test, which compare, count and report on the board.

require core-ext
s" include floats.fs" kernel.FLOATS 0<> and evaluate
s" include no-floats.fs" kernel.FLOATS 0= and evaluate

public
\ The cell that counts the tests that have run.
variable #tests ( -- a-addr )
\ The cell that counts the tests that have failed.
variable #failures ( -- a-addr )

private
results kernel.STACK_CELLS cells (transient)

: result ( u -- a-addr )  cells results + ;
: results-match? ( i*x -- i*x flag )
  test-depth #results @ <>  #results @ 0< or if  false exit  then
  #results @ 0 ?do  i pick i result @ <> if  false unloop exit  then  loop floats-match? ;

: .test-depth ( n -- )
  dup 0= if ." nothing " then  dup 0< if  dup negate . ." too few "  then drop ;
: .expected ( i*x -- i*x )
  test-depth .test-depth  test-depth 0 max 0 ?do  test-depth i - 1- pick .  loop ;
: .results ( -- )
  #results @ .test-depth  #results @ 0 max 0 ?do  #results @ i - 1- result @ .  loop ;
: .failure ( i*x -- i*x )
  cr ." FAIL " source type ."  \ expected " .expected .expected-floats ." but got " .results .float-results cr ;

public
\ Start a test.
: t{ ( -- )  depth test-floor !  start-floats ;
\ End the code of a test, and put aside what it has left.
: -> ( i*x -- )  test-depth dup #results !  0 max 0 ?do  i result !  loop keep-floats ;
\ End a test. Unless the cells and the floats since -> are those put aside, print a line that starts with FAIL.
: }t ( i*x -- )
  1 #tests +!  results-match? 0= if  1 #failures +! .failure  then
  test-depth 0 max 0 ?do drop loop drop-floats ; never-native
\ Print how many tests have passed and failed.
: .tests ( -- )
  base @ decimal  cr #tests @ #failures @ - u. ." passed, " #failures @ u. ." failed" cr  base ! ;
