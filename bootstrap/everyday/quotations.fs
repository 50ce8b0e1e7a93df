\ A quotation's code lies within that of the definition around it, which jumps over it. Meanwhile,
\ what the compiler knows of the outer definition is on the stack.

require common/locals

private
kernel.compiler_state_end kernel.compiler_state - constant /compiler-state inlined
: push-cells ( a-addr u -- i*x )  bounds do  i @  2 +loop ;
: pop-cells ( i*x a-addr u -- )  over + 2 - do  i !  -2 +loop ;
\ Tells a quotation-sys from the other entries of the control-flow stack.
3 constant quotation-mark inlined

public spare
\ Start a nameless definition within the open one. It cannot use that one's locals.
: [: ( C: -- quotation-sys )
  in-quotation? 0= if  0 outer-local !  then  kernel.local_names @ 0= if  0 deepest-local !  then
  postpone ahead  kernel.compiler_state /compiler-state push-cells  local-state 4 push-cells  latestxt quotation-mark
  kernel.local_names @ ?dup if  outer-local !  then
  kernel.clear_compiler execute  kernel.IN_QUOTATION kernel.habits c!  opened
  255 (c,) kernel.CALL (c,)  kernel.dp @ kernel.latest_xt ! ; compiler
\ End it. The outer definition gives its execution token here.
: ;] ( C: quotation-sys -- ) ( -- xt )
  closed kernel.check_structures execute  quotation-mark - mismatch-if  ['] exit execute
  latestxt >r  kernel.latest_xt !  local-state 4 pop-cells  kernel.compiler_state /compiler-state pop-cells
  postpone then  r> postpone literal ; compiler
