\ The Locals word set. kernel/locals.s has the frames that hold them at run time.
\
\ While a definition is compiled, each local has a header in a buffer and then the code of an
\ immediate word: a traits byte, a call of compile-local, and the local's number.

require core-ext
require common/headers
require common/lines

-260 message too many locals
-261 message locals are declared already

private
416 constant /local-buffer inlined
/local-buffer buffer: local-buffer inlined
\ The number of the local that comes from deepest in the stack: the first, or the last. It is
\ negative until the declaration has ended.
2 buffer: deepest-local inlined
local-buffer /local-buffer (transient)  deepest-local 2 (transient)

: newest-local ( -- nt | 0 )  kernel.local_names @ ; inlined
: local-number ( nt -- c-addr )  name>xt 3 + ; inlined
: #declared ( -- u )  newest-local dup if  local-number c@ 1+  then ;
: deepest ( -- u )  deepest-local @ dup 0< mismatch-if ;
: local-address, ( c-addr -- )
  state @ -14 throw-unless  c@ deepest - abs cells kernel.FIRST_LOCAL + postpone literal ;
: compile-local ( -- )  r> 1+ local-address, postpone (local@) ;

: go-on-declaring ( n -- )
  kernel.check_structures execute
  newest-local if  deepest-local @ 0< -261 throw-unless  then  deepest-local ! ;
: declare-local ( c-addr u -- )
  true go-on-declaring  (blame) check-name
  newest-local if  newest-local local-number 1+  else  local-buffer  then >r
  dup r@ + [ kernel.HEADER_NAME 1+ ] literal +
  dup [ local-buffer 412 + ] literal u>  #declared 24 = or -260 throw-if
  ['] compile-local [ kernel.OP_JSR 8 lshift ] literal third 1- 2!  #declared over 3 + c!
  swap [ kernel.IMMEDIATE kernel.COMPILE_ONLY or ] literal or swap  kernel.local_names r> link-name ;
: end-declaration ( u -- )
  go-on-declaring  #declared ?dup if  postpone literal postpone (frame)  then ;

: release-locals ( -- )  deepest drop  #declared postpone literal postpone (unframe) ;
' release-locals kernel.exit_vector !
: to-local ( i*x nt -- )
  dup local-buffer - /local-buffer u< if  local-number local-address, postpone (local!) exit  then
  [ kernel.to_vector @ ] literal execute ;
' to-local kernel.to_vector !

\ The marks that part a declaration, as headers that have a number for a token.
>rom
here       0 ,  1 c,  1 ,  s" |" bytes,
here swap    ,  2 c,  2 ,  s" --" bytes,
here swap    ,  2 c,  true ,  s" :}" bytes,
>ram
\ n is 0 for a name.
: declared-word ( "name" -- c-addr u n )
  next-word dup -16 throw-unless  2dup literal chain-value ;

public
\ Declare a local, or end the declaration if u is 0. The first local gets the top of the stack.
: (local) ( c-addr u -- )  dup if  declare-local exit  then  2drop #declared 1- end-declaration ;
\ Declare locals up to a |. The first gets the top of the stack.
: locals| ( "names" -- ) ( i*x -- )
  begin declared-word 1- while  declare-local  repeat  0= (local) ; compiler
\ Declare locals, as in {: a b | c -- comment :}. b gets the top of the stack, and c starts as 0.
: {: ( "names" -- ) ( i*x -- )
  \ The return stack has the marks that have been passed.
  0 begin >r
    declared-word dup r@ 2 and or if  nip-two
    else  -rot declare-local  r@ if  dup postpone literal  then  then
  r> or dup 0< until  0= end-declaration ; compiler

kernel.ENVIRONMENT_WORDLIST kernel.current c!
\ The most locals that a definition can have.
: #locals ( -- n )  24 ;
