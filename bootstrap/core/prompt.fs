\ The prompt: starting up, reading lines, and reporting errors.

\ Empty the stacks and return to the prompt, or to a CATCH with -1.
: abort ( i*x -- )  true throw ;

private
: (abort") ( c-addr u -- n )  kernel.abort_text 2! -2 ;

public
\ If x is not zero, abort with this message. CATCH gives -2.
: abort" ( "ccc<quote>" -- ) ( i*x x -- )
  \ The THROW is in the caller, so that optimised code first puts all its cells on the stack.
  postpone if  parse" postpone sliteral  postpone (abort") postpone throw  postpone then ; compiler

private
-3 message stack overflow
-4 message stack underflow
-5 message return stack overflow
-8 message dictionary full
-10 message division by zero
-13 message undefined word
-14 message only for use in a definition
-16 message needs a name
-22 message unbalanced control structure

\ metacompiler/stage1/session/messages.rs says how the text of a message is packed.
: .letter ( case1 x -- case2 )
  31 and  dup 31 = if  invert + $60 and exit  then  ?dup if over + else bl then emit ; inlined
: .message ( addr -- )
  $60 begin  over @  3 0 do  tuck .letter swap 5 rshift  loop  rot cell+ -rot  until 2drop ; inlined
: .cause ( n -- )
  dup -2 = kernel.abort_text @ and if  drop kernel.abort_text 2@ type exit  then
  kernel.messages begin @ dup while
    2dup cell+ @ = if  nip 4 + .message exit  then
  repeat drop
  ." exception "  base @ swap decimal s>d (d.) type base ! ; inlined

\ A space ends the line after ABORT and ABORT", so that no text of a program's passes for " ok".
: report ( n -- )
  dup 1+ if
    ." error: "  kernel.token_length @ if  kernel.token @ kernel.token_length @ type ." : "  then
    dup .cause
  then  -3 swap u< if space then  cr quit ;

\ This runs for every line, so it is not threaded.
optimize-none
: acknowledge ( -- )  state @ if ."  compiled" else ."  ok" then cr ;
optimize-size optimize-if-roomy

: prompt ( -- )  begin refill drop (interpret) acknowledge again ;

optimize-size
: boot ( -- )  kernel.start @ ?dup if execute then  ." Kiln Forth" cr prompt ;

' accept kernel.accept_vector !
' report kernel.report_vector !
' prompt kernel.prompt_vector !
' boot kernel.boot_vector !
