\ The Locals word set. kernel/locals.s has the frames that hold them at run time.
\
\ While a definition is compiled, each local has a header in a buffer and then the code of an
\ immediate word: a traits byte, a call of compile-local, and the local's number.

require core-ext
require common/headers
require common/lines
require common/locals

-260 message too many locals
-261 message declared already

private
416 constant /local-buffer inlined
/local-buffer buffer: local-buffer inlined
local-buffer /local-buffer (transient)

: newest-local ( -- nt | 0 )  kernel.local_names @ ; inlined
: local-number ( nt -- c-addr )  name>xt 3 + ; inlined
: #declared ( -- u )  newest-local dup if  local-number c@ 1+  then ;
: deepest ( -- u )  deepest-local @ dup 0< mismatch-if ;
: local-address, ( c-addr -- )
  state @ -14 throw-unless  c@ deepest - abs cells kernel.FIRST_LOCAL + postpone literal ;
: compile-local ( -- )  r> 1+ local-address, postpone (local@) ;

\ A further declaration gives up the frame, and makes a larger one for the earlier locals and its own.
2 buffer: #earlier inlined
2 buffer: earlier-deepest inlined
#earlier 2 (transient)  earlier-deepest 2 (transient)
private spare
\ A quotation counts as an open structure, but may declare locals.
: close-quotation ( -- )  in-quotation? if closed then ;
: note-earlier ( -- )
  in-quotation? if opened then
  newest-local if
    deepest-local @ 0< if exit then
    kernel.return_depth c@ mismatch-if  deepest-local @ earlier-deepest !  true deepest-local !
  then  #declared #earlier ! ;
: fetch-earlier ( -- )
  #earlier @ 0= if exit then
  #earlier @ 0 do
    deepest if  #earlier @ 1- i -  else  i  then
    earlier-deepest @ - abs cells kernel.FIRST_LOCAL + postpone literal postpone (local@)
  loop  #earlier @ postpone literal postpone (unframe)
  deepest 0= if  #declared #earlier @ ?do  #declared 1- postpone literal postpone roll  loop  then ;
: past-outer ( c-addr1 -- c-addr2 )  in-quotation? if  outer-local @ ?dup if  nip local-number 1+  then then ;

private
: go-on-declaring ( n -- )
  close-quotation kernel.check_structures execute  note-earlier
  newest-local if  deepest-local @ 0< -261 throw-unless  then  deepest-local ! ;
: declare-local ( c-addr u -- )
  true go-on-declaring  (blame) check-name
  newest-local if  newest-local local-number 1+  else  local-buffer past-outer  then >r
  dup r@ + [ kernel.HEADER_NAME 1+ ] literal +
  dup [ local-buffer /local-buffer + 4 - ] literal u>  #declared 24 = or -260 throw-if
  ['] compile-local [ kernel.OP_JSR 8 lshift ] literal third 1- 2!  #declared over 3 + c!
  swap [ kernel.IMMEDIATE kernel.COMPILE_ONLY or ] literal or swap  kernel.local_names r> link-name ;
: end-declaration ( u -- )
  go-on-declaring fetch-earlier  #declared ?dup if  postpone literal postpone (frame)  then ;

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
: is-mark? ( c-addr u char -- flag )  rot c@ = swap 1 = and ;
private spare
\ Other systems end with }, and have marks such as D: for locals that are not cells. Their \ starts a
\ comment, or stands for | if the declaration ends on its line.
: other-marks ( c-addr1 u1 -- c-addr2 u2 )
  begin  2dup [char] \ is-mark? while
    2drop  >in @ [char] } parse + source + <> swap >in ! if  s" |" exit  then  postpone \ next-word
  repeat
  2dup [char] } is-mark? if  2drop s" :}" exit  then
  over 1+ c@ dup [char] : = swap [char] ^ = or over 2 = and if  (blame) -32 throw  then ;

private
\ n is 0 for a name.
: declared-word ( "name" -- c-addr u n )
  next-word other-marks dup -16 throw-unless  2dup literal chain-value ;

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
spare
\ The older form of {:, as in { a b | c -- comment }.
: { ( "names" -- ) ( i*x -- )  postpone {: ; compiler

public
kernel.ENVIRONMENT_WORDLIST kernel.current c!
\ The most locals that a definition can have.
: #locals ( -- n )  24 ;
