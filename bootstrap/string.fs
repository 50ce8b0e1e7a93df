\ The String word set. CMOVE and CMOVE> are in the kernel, and /STRING and SLITERAL in Core.

require memory
require common/headers

optimize-if-roomy

\ Store a space in u bytes.
: blank ( c-addr u -- )  bl fill ;
\ Drop the spaces from the end of a string.
: -trailing ( c-addr u1 -- c-addr u2 )  begin dup while  2dup + 1- c@ bl = while  1- repeat then ;

private
\ The difference between the first two bytes that differ, or 0.
: mismatch ( c-addr1 c-addr2 u -- n )
  bounds ?do  dup c@ i c@ <> if  c@ i c@ - unloop exit  then  1+  loop  drop 0 ; always-native

public
\ Compare two strings byte by byte: -1 if the first sorts first, 0 if they are equal, else 1.
: compare ( c-addr1 u1 c-addr2 u2 -- n )
  rot 2dup 2>r  2dup u> if swap then drop  mismatch ?dup if  2r> 2drop 0< 1 or exit  then
  2r> 2dup u> -rot u< - ;
\ Look for the second string in the first. Give the rest from the match on, or else all of it.
: search ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag )
  2>r 2dup begin  dup r@ u< 0= while
    over 2r@ mismatch 0= if  2swap 2r> 2drop 2drop true exit  then  1 /string
  repeat  2r> 2drop 2drop false ;

optimize-size

-78 message result does not fit

private
\ A chain of headers on the heap. In place of an execution token each has a block that holds a
\ length and the text, or 0 if there was no room for that.
variable substitutions inlined
\ What is left of the buffer being filled, and the number of substitutions: negative on failure.
4 buffer: room-left inlined
2 buffer: substituted inlined
room-left 6 (transient)

: substitution ( c-addr u -- nt | 0 )  substitutions @ (search-chain) ; inlined
: put-text ( c-addr u -- )
  dup room-left @ u> if  2drop $8000 substituted ! exit  then
  >r room-left 2@ over swap r@ /string room-left 2!  r> move ;
: filled ( c-addr -- c-addr u )  room-left 2@ drop over - ; inlined
\ Split a string into the rest from the first %, and what stands before that.
: split-at-percent ( c-addr1 u1 -- c-addr2 u2 c-addr1 u3 )
  2dup s" %" search 0= if + 0 then  2swap third - ;
: put-plain ( c-addr1 u1 -- c-addr2 u2 )  split-at-percent put-text ; inlined
\ What a name stands for, given that it has a % on each side.
: expansion ( c-addr1 u1 -- c-addr2 u2 )
  2dup substitutions @ chain-value ?dup if  nip-two dup cell+ swap @  1 substituted +! exit  then
  dup 0<> -  true /string ; inlined

: apart? ( c-addr1 u1 c-addr2 u2 -- flag )  >r rot - tuck u>  swap negate r> u< or 0= ; inlined

public
\ Make SUBSTITUTE put the first string in place of the second, which is a name.
: replaces ( c-addr1 u1 c-addr2 u2 -- )
  check-name (hold-break) 2dup substitution 0= if
    2dup 0 substitutions  third kernel.HEADER_NAME + allocate throw  link-name
  then
  substitution kernel.HEADER_XT +  2dup @ swap dup cell+ tuck u> or  resize throw
  dup rot !  2dup !  cell+ swap move (allow-break) ;
\ Copy a string to a buffer, expanding each %name% and %%. n counts the names, or is -78.
: substitute ( c-addr1 u1 c-addr2 u2 -- c-addr2 u3 n )
  over >r  0 substituted !  2over 2over apart? and room-left 2!
  begin put-plain dup while
    1 /string split-at-percent  third if  expansion put-text 1 /string
    else  true /string put-text  then
  repeat 2drop  r> filled  substituted @ -78 max ;
\ Copy a string to a buffer with each % doubled, so that SUBSTITUTE leaves it as it is.
: unescape ( c-addr1 u1 c-addr2 -- c-addr2 u2 )
  dup >r true room-left 2!
  begin put-plain dup while  s" %%" put-text 1 /string  repeat 2drop  r> filled ;
