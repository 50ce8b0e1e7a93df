\ Finding words, and control structures.
\
\ The control-flow stack is the data stack. An orig is the address of a jump's target cell,
\ which holds -1 until it is resolved; a dest is an address of code.

optimize-if-roomy private
: name>xt ( nt -- xt )  kernel.HEADER_XT + @ ;
: name>flags ( nt -- char )  kernel.HEADER_FLAGS + c@ ;
: immediate? ( nt -- flag )  name>flags kernel.IMMEDIATE and 0<> ; inlined
: xt-immediate? ( nt -- xt flag )  dup name>xt swap immediate? ;

optimize-size
: mismatch-if ( x -- )  0<> -22 and throw ;
: (flag) ( mask -- )  kernel.latest @ (writable) kernel.HEADER_FLAGS +  tuck c@ or swap c! ;

public
\ Make the newest word run even while compiling.
: immediate ( -- )  kernel.IMMEDIATE (flag) ;
\ Make it an error to interpret the newest word.
: compile-only ( -- )  kernel.COMPILE_ONLY (flag) ;

private
: compiler ( -- )  immediate compile-only ;

public
\ Run what follows only if the flag is not zero.
: if ( C: -- orig ) ( x -- )  true (0branch,) last-cell opened ; compiler
\ Jump forward, to the matching THEN.
: ahead ( C: -- orig )  true (branch,) last-cell opened ; compiler
\ End an IF, ELSE or AHEAD.
: then ( C: orig -- )  true check-entry (label) swap ! ; compiler
\ Start a loop that ends with UNTIL, AGAIN or REPEAT.
: begin ( C: -- dest )  (label) opened ; compiler
\ Go back to BEGIN.
: again ( C: dest -- )  0 check-entry (branch,) ; compiler
\ Go back to BEGIN if the flag is zero.
: until ( C: dest -- ) ( x -- )  0 check-entry (0branch,) ; compiler

\ The execution token of the next word.
: ' ( "name" -- xt )  (name) name>xt ;
\ Compile the execution token of the next word as a literal.
: ['] ( "name" -- ) ( -- xt )  ' [ ' literal compile, ] ; compiler
\ Start what runs when IF's flag is zero.
: else ( C: orig1 -- orig2 )
  true check-entry opened  [ ' ahead compile, ] swap [ ' then compile, ] ; compiler

private
\ Run a word as it is run while compiling, also between [ and ].
: as-compiling ( i*x xt -- j*x )
  kernel.defining c@ kernel.state @ 0= and if  ] execute [ ' [ compile, ] exit  then  execute ;
private spare
\ A word such as S" looks at STATE, but what is postponed is only how it compiles.
: postpone-string ( xt1 -- xt2 )
  kernel.source_address @ kernel.to_in @ + 2 -  dup c@ 34 = swap 1+ c@ 34 = or
  if  [ ' literal compile, ] ['] as-compiling  then ;
: guard-recursion ( -- )  (descend,) ;
private
: postpone-name ( nt -- )
  xt-immediate? if  postpone-string  else  [ ' literal compile, ] ['] compile,  then  compile, ; inlined

public
\ Compile what compiling the next word would do.
: postpone ( "name" -- )  (name) postpone-name ; compiler
\ Call the definition that is being compiled.
: recurse ( -- )  guard-recursion  kernel.latest_xt @ compile, ; compiler

\ Leave a BEGIN loop if the flag is zero.
: while ( C: dest -- orig dest ) ( x -- )  closed opened  postpone if swap ; compiler
\ Go back to BEGIN; WHILE leaves to here.
: repeat ( C: orig dest -- )  postpone again postpone then ; compiler

\ Jumps to one place that is still to come are chained through their target cells.
\ A chain ends with 1, so that 0 can mean that no loop is open.
private
: chain ( chain1 -- chain2 )  last-cell tuck ! ;
: chain-jump ( chain1 -- chain2 )  true (branch,) chain ; inlined
: resolve-chain ( chain -- )  begin dup 1- while  dup @ (label) rot !  repeat drop ;

\ A do-sys is the chain of the loop around, a dest, and 1.
: start-loop ( chain -- x dest 1 )
  kernel.leaves @ swap kernel.leaves !  postpone begin 1 ;
: end-loop ( i*x xt -- )
  closed opened  swap 1- mismatch-if  compile, postpone until
  kernel.leaves @ resolve-chain  kernel.leaves !  postpone unloop ;

public
\ Start a loop whose index runs from n2 to the limit n1.
: do ( C: -- do-sys ) ( n1 n2 -- )  postpone (do) 1 start-loop ; compiler
\ Like DO, but skip the loop if n1 equals n2.
: ?do ( C: -- do-sys ) ( n1 n2 -- )
  postpone (do) postpone (empty?) postpone 0= true (0branch,) 1 chain start-loop ; compiler
\ Add one to the index, and go round again unless it has reached the limit.
: loop ( C: do-sys -- )  ['] (loop) end-loop ; compiler
\ Add n to the index, and go round again unless it has crossed the limit.
: +loop ( C: do-sys -- ) ( n -- )  ['] (+loop) end-loop ; compiler
\ Leave the innermost counted loop at once.
: leave ( -- )  kernel.leaves @ dup 0= mismatch-if  chain-jump kernel.leaves ! ; compiler
