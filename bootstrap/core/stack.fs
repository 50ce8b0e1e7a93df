\ Words that need no control structure.

\ These are common in inner loops, so they are compiled for speed.
optimize-speed

\ Is it above zero?
: 0> ( n -- flag )  0 > ;
\ The size of n1 cells in bytes.
: cells ( n1 -- n2 )  2* ;
\ Step over a cell.
: cell+ ( a-addr1 -- a-addr2 )  2 + ;
\ The size of n1 characters in bytes, which is n1.
: chars ( n1 -- n2 ) ;
\ Step over a character.
: char+ ( c-addr1 -- c-addr2 )  1+ ;

optimize-none

24 kernel.nc_limit !
\ Copy the top cell under the second.
: tuck ( x1 x2 -- x2 x1 x2 )  swap over ;
3 kernel.nc_limit !

optimize-if-roomy

\ Move the top cell under the next two.
: -rot ( x1 x2 x3 -- x3 x1 x2 )  rot rot ;
\ Is n1 at least n2 and below n3? All three are signed, or all unsigned.
: within ( n1 n2 n3 -- flag )  over - -rot - u> ;
\ The limit and index that make DO walk through a string.
: bounds ( c-addr1 u -- c-addr2 c-addr1 )  over + swap ;

private
: third ( x1 x2 x3 -- x1 x2 x3 x1 )  2 pick ;
: nip-two ( x1 x2 x3 -- x3 )  nip nip ;

public
\ Exchange the top two pairs.
: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )  rot >r rot r> ;
\ Copy the second pair to the top.
: 2over ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2 )  3 pick 3 pick ;
\ Fetch a pair; x2 is at the lower address.
: 2@ ( a-addr -- x1 x2 )  dup cell+ @ swap @ ;
\ Store a pair; x2 goes to the lower address.
: 2! ( x1 x2 a-addr -- )  tuck ! cell+ ! ;
\ The characters of a counted string.
: count ( c-addr1 -- c-addr2 u )  dup 1+ swap c@ ;
\ Drop n characters from the front of a string.
: /string ( c-addr1 u1 n -- c-addr2 u2 )  tuck - >r + r> ;

optimize-size private
\ Throw unless u more cells lie under u.
: need-counted ( u -- u )  dup pick drop ;
