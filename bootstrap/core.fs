\ The Core word set, which every image has. Each file builds on those before it.

\ Interpret a source file. On the board, that needs the module `file`.
: include ( i*x "file" -- j*x )  (need-text) 0 (include) ;
\ Interpret a source file or a module, unless that has been done.
: require ( i*x "file" -- j*x )  (need-text) true (include) ;
\ Like INCLUDE, for a name in a string.
: included ( i*x c-addr u -- j*x )  0 (include) ;
\ Like REQUIRE, for a name in a string.
: required ( i*x c-addr u -- j*x )  true (include) ;

private
\ Make the fastest code for the definitions that follow, on a board that has ROM to spare.
: optimize-if-roomy ( -- )  kernel.speed_if_roomy execute ;

include core/stack.fs
include core/control.fs
include core/defining.fs
include core/arithmetic.fs
include core/memory.fs
include core/text.fs
include core/terminal.fs
include core/numbers.fs
include core/prompt.fs
s" include core/extras.fs" kernel.SMALL 0= and evaluate
